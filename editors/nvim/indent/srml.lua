vim.bo.indentexpr = "v:lua.require'srml.indent'.of_line(v:lnum)"
vim.bo.indentkeys = "o,O,!^F,0=::,0=module,0=property,0=update,0=goal,0=const,0=type,0=define"
  .. ",0=init,0=concept,0=profile,0=strategy,0=test"
vim.b.undo_indent = "setlocal indentexpr< indentkeys<"
