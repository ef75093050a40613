-- The status of a model whose time runs out after the first verdict.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

local model = t.open_fixture("patience")
local client = vim.lsp.get_clients({ bufnr = model })[1]
t.catch_messages()

local function check_status(pattern)
  t.check_match("the status", function()
    return vim.b[model].srml_status
  end, pattern)
end

check_status("^⠋ Equilibrium exists")
check_status("^⠸ Equilibrium exists")
vim.cmd("Srml cancel")
check_status("^⚠ Equilibrium exists.*cancel")

client:notify("workspace/didChangeConfiguration", { settings = { srml = { solve = { timeoutSeconds = 3 } } } })
vim.cmd("Srml solve")
check_status("^⚠ Equilibrium exists.*time")

t.replace(model, "G counts and F n = LAST", "true")
vim.cmd("Srml solve")
check_status("^Equilibrium exists")

t.finish()
