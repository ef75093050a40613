vim.bo.indentexpr = "v:lua.require'srml.indent'.of_line(v:lnum)"
vim.bo.indentkeys = "o,O,!^F,0=::,0=module,0=property,0=update,0=goal,0=const,0=type,0=define"
vim.b.undo_indent = "setlocal indentexpr< indentkeys<"
