-- An example, an empty file, and tables for a paper.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

t.catch_messages()
assert(vim.deep_equal(vim.fn.getcompletion("Srml example ch", "cmdline"), { "chain-store" }))
vim.cmd("Srml example nothing")
t.check_said("there is no example")

vim.cmd("Srml example penalty")
t.check_lens(vim.api.nvim_get_current_buf(), "No equilibrium · one of kicker and keeper would always deviate")
vim.cmd("Srml export csv")
t.check_match("the export", function()
  return vim.bo.filetype == "csv" and t.text_of(0) or ""
end, "^Question,.*\nNon%-emptiness,,,nash,no,No equilibrium$")

vim.cmd.new(vim.fn.tempname() .. ".srml")
local empty = vim.api.nvim_get_current_buf()
t.check("the file is offered a model", function()
  return #t.lenses(empty, "srml.insertStartingModel") == 1
end)
assert(#vim.diagnostic.get(empty) == 0)
vim.lsp.codelens.run()
t.check_lens(empty, "Equilibrium exists · everyone gets 1")

t.finish()
