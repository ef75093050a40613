if exists("b:current_syntax")
  finish
endif

syntax keyword srmlKeyword controls init update goal property
syntax keyword srmlKeyword module nextgroup=srmlModule skipwhite
syntax match srmlModule /\h\w*/ contained
syntax keyword srmlBoolean true false
syntax keyword srmlTemporal X F G U
syntax keyword srmlOperator and or
syntax match srmlNumber /\<\d\+\>/
syntax match srmlOperator /<->\|->\|\~>\|:=\|\.\.\|[-+*\/%=<>!]/
syntax match srmlDelimiter /::/
syntax match srmlLabel /\v%(::\s*\[\s*)@40<=\h\w*\ze\s*\]/

" The words of typed models are not reserved, but a variable is never followed by an operand.
let s:no_operand = '%(and|or|U|in|then|else|controls|init|update|goal|property|module)>'
let s:operand = '\ze%(\s*%([({]|!\=@!)|\s+%(-[[:alnum:]_(]|%(' . s:no_operand . ')@!\w))'
execute 'syntax match srmlKeyword /\v<%(const|type|define|for|in|if|then|else|worth|remembers|given|has|m%(ax|in)imi[sz]e)>' . s:operand . '/'
execute 'syntax match srmlTemporal /\v<[RW]>' . s:operand . '/'
execute 'syntax match srmlKeyword /\v<%(profile|strategy|test)\ze\s+%(' . s:no_operand . '|%([RW]|worth)>)@!\h/'
      \ 'nextgroup=srmlModule skipwhite'
unlet s:no_operand s:operand
syntax match srmlKeyword /\v<concept\ze\s+%(nash|spe|strong|core|none)>/ nextgroup=srmlConcept skipwhite
syntax match srmlKeyword /\v<%(some|every|no|is%(\s+not)?)\ze\s+%(nash|spe|strong|core|run)>/ nextgroup=srmlConcept skipwhite
syntax match srmlKeyword /\v<%(can%(not)?\s+force|all\s+but%(\s+any)?)>|<all\ze\s+%(can|cannot|follow)>|<follows?\ze\s+\w+\s*[:,]/
syntax match srmlConcept /\h\w*/ contained
syntax match srmlBuiltin /\v<%(forall|exists|count|sum|min|max|abs|wins|payoff|follows)\ze\s*\(/
syntax match srmlKeyword /\v%(\~\>\s*)@40<=<skip\ze\s*%(;|$)/
syntax match srmlType /\v%(%(:@1<!:|<in|<type\s+\w+\s*\=)\s*)@80<=<bool>/

" Once the file has shown a variable named `any` or `else`, neither is evidently a keyword.
syntax match srmlLoneWord /\v%(:\=\s*)@40<=<any\ze\s*[,;]|%([:\]]\s*)@40<=<else\ze\s*\~\>/
syntax region srmlWithNames start=/\v%(%(<controls\s|,)\s*)@40<=<%(any|else)>|<%(any|else)'/ end=/\%$/
      \ contains=srmlKeyword,srmlBoolean,srmlTemporal,srmlOperator,srmlNumber,srmlDelimiter,
      \srmlBuiltin,srmlLabel,srmlType,srmlComment
syntax sync minlines=200

syntax match srmlComment /--.*/ contains=@Spell

highlight default link srmlKeyword Keyword
highlight default link srmlLoneWord srmlKeyword
highlight default link srmlModule Type
highlight default link srmlType Type
highlight default link srmlLabel Label
highlight default link srmlBoolean Boolean
highlight default link srmlConcept Constant
highlight default link srmlNumber Number
highlight default link srmlTemporal Function
highlight default link srmlBuiltin Function
highlight default link srmlOperator Operator
highlight default link srmlDelimiter Delimiter
highlight default link srmlComment Comment

let b:current_syntax = "srml"
