-- Neovim with no plugin, set up by the very lines that docs/editors.md gives.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

local manual = table.concat(vim.fn.readfile(t.root .. "/docs/editors.md"), "\n")
assert(loadstring(manual:match("## Neovim with no plugin.-```lua\n(.-)```")))()
vim.lsp.config("srml", { settings = { srml = { solve = { trigger = "manual" } } } })

local model = t.open_example("penalty", ".srml")
local function refresh()
  if not vim.lsp.codelens.enable then
    vim.lsp.codelens.refresh({ bufnr = model })
  end
end
t.check_lens(model, "Solve", refresh)
vim.fn.cursor(t.lenses(model)[1].range.start.line + 1, 1)
vim.lsp.codelens.run()
t.check_lens(model, "No equilibrium")
t.check_hints(model, "in conflict", 2)

local client = vim.lsp.get_clients()[1]
client:notify("workspace/didChangeConfiguration", { settings = { srml = { solve = { trigger = "save" } } } })
t.replace(model, "!(shoots_left <-> dives_left)", "shoots_left ∧ dives_left")
t.check_lens(model, "Solve (outdated", refresh)
t.check_hints(model, "in conflict", 0)
vim.cmd.write({ mods = { silent = true } })
t.check_lens(model, "Equilibrium exists")
t.check_hints(model, "✓ won", 2)

-- With no plugin, Neovim can die of SIGPIPE if the server ends while Neovim is quitting.
client:stop()
t.check("the server ends", client.rpc.is_closing)

t.finish()
