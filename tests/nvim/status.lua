-- The status of a model whose time runs out after the first verdict.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

local model = t.open_fixture("patience")
local client = vim.lsp.get_clients({ bufnr = model })[1]
t.catch_messages()

local function check_status(pattern)
  t.check("the status matches " .. pattern, function()
    return (vim.b[model].srml_status or ""):find(pattern)
  end, function()
    local reply = client:request_sync("textDocument/codeLens", { textDocument = { uri = vim.uri_from_bufnr(model) } })
    return vim.inspect({ status = vim.b[model].srml_status, message = t.said, lenses = reply })
  end)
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
