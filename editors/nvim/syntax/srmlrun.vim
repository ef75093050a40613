if exists("b:current_syntax")
  finish
endif

syntax match Title /\%1l.*/
syntax match WarningMsg /\%1lOutdated.*\|  \zsdeviation\ze\(,\|$\)/
syntax match ErrorMsg /\%1l\(Out of range\|Illegal move\)/
syntax match Type /^ *step .*/
syntax match Special /^\(┌>\|│\|└─\)\|loop starts\|back at step \d\+/
syntax match Changed /\S\+\*/
syntax match Comment /^ \+\(The game has ended\|The run stays in this state\).*/
syntax match Comment /^    ✗ .*/
syntax match Special /[▸●]/
syntax match Comment /\%2l<CR> .*\|(line \d\+)/
syntax match WarningMsg /^! .*\|\%1lPaused.*/
syntax match DiagnosticOk /✓ met/
syntax match DiagnosticError /✗ lost/

let b:current_syntax = "srmlrun"
