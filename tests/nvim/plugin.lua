-- Neovim with editors/nvim on its runtime path, and no setup call.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

local model = t.open_example("deterrence", ".rml")
local text_of = t.text_of

assert(vim.bo.filetype == "srml" and vim.bo.commentstring == "-- %s")
assert(vim.fn.synIDattr(vim.fn.synID(vim.fn.search("^module"), 1, 1), "name") == "srmlKeyword")
local tidy = text_of(model)
vim.cmd([[silent %s/^ \+// | silent normal! gg=G]])
assert(text_of(model) == tidy, "indenting gives the formatter's layout")
t.check_lens(model, "Equilibrium exists · guard wins")
t.check_hints(model, "✗ lost", 1)

local line = t.replace(model, "X !alarm", "X !alram")
t.check("the typo is underlined", function()
  return #vim.diagnostic.get(model, { severity = vim.diagnostic.severity.ERROR }) == 1
end)
t.check_lens(model, "Fix the errors")
vim.api.nvim_win_set_cursor(0, { line, (vim.fn.getline(line):find("alram")) })
vim.lsp.buf.code_action({ apply = true })
t.check("the quick fix mends it", function()
  return text_of(model) == tidy
end)
t.check_lens(model, "Equilibrium exists")

vim.lsp.buf.hover()
t.check("a hover opens", function()
  local window = vim.b[model].lsp_floating_preview
  return window and text_of(vim.api.nvim_win_get_buf(window)):find("controlled by `guard`") ~= nil
end)
vim.api.nvim_win_close(vim.b[model].lsp_floating_preview, true)

vim.cmd("Srml run")
local panel = vim.api.nvim_get_current_buf()
local function highlighted()
  local marks = vim.api.nvim_buf_get_extmarks(model, vim.api.nvim_create_namespace("srml.run"), 0, -1, {})
  return table.concat(
    vim.tbl_map(function(mark)
      return mark[2] + 1
    end, marks),
    " "
  )
end
t.check("the run opens at step 0", function()
  return text_of(panel):find("step  steals") and highlighted() == "8 19"
end)
vim.cmd("normal! j")
vim.api.nvim_exec_autocmds("CursorMoved", { buffer = panel })
assert(highlighted() == "11 22", highlighted())

t.replace(model, "F (steals and X !alarm)", "!(steals <-> alarm)")
t.replace(model, "G (steals -> X alarm)", "steals <-> alarm")
assert(highlighted() == "")
t.check("the run is outdated", function()
  return vim.startswith(text_of(panel), "Outdated")
end)
vim.api.nvim_buf_call(model, function()
  vim.cmd.write({ mods = { silent = true } })
end)
t.check_lens(model, "No equilibrium")
t.check("the run shows the conflict", function()
  return text_of(panel):find("^No equilibrium\nOn every run, at least one of thief and guard")
    and text_of(panel):find("  deviation")
end)
assert(vim.startswith(vim.b[model].srml_status, "No equilibrium"))

local said
vim.notify = function(message) -- luacheck: ignore 122
  said = message
end
vim.cmd("Srml cancel")
vim.cmd("Srml solve")
t.check(":Srml solve answers", function()
  return said == "srml: non-emptiness: no, e-nash: no, a-nash: yes"
end)
vim.cmd("normal q")
assert(not vim.api.nvim_buf_is_valid(panel) and highlighted() == "")

-- Lenses stay current in a Neovim that enables them but does not hear the server's request to refresh.
vim.lsp.handlers["workspace/codeLens/refresh"] = nil -- luacheck: ignore 122
t.replace(model, "!(steals <-> alarm)", "steals <-> alarm")
t.check_lens(model, "Solve")
vim.cmd("Srml solve")
t.check_lens(model, "Equilibrium exists")

vim.cmd("silent checkhealth srml")
assert(text_of(0):find("OK srml 0") and text_of(0):find("The server is running"), text_of(0))
vim.cmd("help srml")
assert(vim.endswith(vim.api.nvim_buf_get_name(0), "doc/srml.txt"))

t.finish()
