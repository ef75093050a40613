-- Models in buffers with no name, and models whose name changes.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

local folder = vim.fn.tempname()
vim.fn.mkdir(folder)
vim.fn.chdir(folder)

local function new(example)
  vim.cmd.new()
  vim.fn.setline(1, vim.fn.readfile(("%s/docs/examples/%s.srml"):format(t.root, example)))
  vim.bo.filetype = "srml"
  return vim.api.nvim_get_current_buf()
end
local function check_errors(buffer, count)
  t.check(("there are %d errors"):format(count), function()
    return #vim.diagnostic.get(buffer, { severity = vim.diagnostic.severity.ERROR }) == count
  end)
end

local penalty, model = new("penalty"), new("deterrence")
assert(vim.uri_from_bufnr(penalty) ~= vim.uri_from_bufnr(model), "each has a URI of its own")
t.check_lens(penalty, "No equilibrium")
t.check_lens(model, "Equilibrium exists")
t.check_hints(model, "✗ lost", 1)
assert(vim.startswith(vim.b[penalty].srml_status, "No equilibrium"))

local line = t.replace(model, "X !alarm", "X !alram")
check_errors(model, 1)
check_errors(penalty, 0)
vim.fn.cursor(line, (vim.fn.getline(line):find("alram")))
vim.lsp.buf.code_action({ apply = true })
check_errors(model, 0)
vim.lsp.buf.rename("siren")
t.check("a rename lands in the buffer", function()
  return t.text_of(model):find("controls siren")
end)
vim.lsp.buf.definition()
t.check("the definition is in the buffer", function()
  return vim.api.nvim_get_current_buf() == model and vim.fn.getline("."):find("controls siren")
end)
vim.cmd("Srml run")
t.check("the run opens", function()
  return t.text_of(0):find("^Equilibrium exists.*step .*siren")
end)
vim.cmd("normal q")
vim.api.nvim_set_current_win(vim.fn.bufwinid(model))

local is_written, why = pcall(vim.cmd.write)
assert(not is_written and why:find("E32") and vim.bo.modified, "it has no file to be written to")
vim.fn.writefile({ "kept" }, "taken.srml")
assert(not pcall(vim.cmd.write, "taken.srml") and vim.fn.readfile("taken.srml")[1] == "kept")
assert(#vim.fn.readdir(".") == 1)
vim.v.errmsg = "" -- luacheck: ignore 122

for _, step in ipairs({ { "write", "a b.srml" }, { "saveas", "second.srml" }, { "file", "third.srml" } }) do
  local command, name = unpack(step)
  vim.cmd(("silent %s %s"):format(command, vim.fn.fnameescape(name)))
  assert(vim.fs.basename(vim.fn.bufname()) == name and not vim.bo.modified, command)
  t.replace(model, "X !siren", "X !sirne")
  check_errors(model, 1)
  t.replace(model, "X !sirne", "X !siren")
  check_errors(model, 0)
  vim.cmd("silent write")
  t.check_lens(model, "Equilibrium exists")
  t.check_hints(model, "✗ lost", 1)
  assert(table.concat(vim.fn.readfile(name), "\n") == t.text_of(model))
end
assert(vim.fn.bufexists("untitled://srml/" .. model) == 0, "the stand-in name is gone")

vim.api.nvim_set_current_win(vim.fn.bufwinid(penalty))
assert(not pcall(vim.cmd.file, "third.srml"), "the name is taken")
t.check("the server is back after a refused rename", function()
  return #vim.lsp.get_clients({ bufnr = penalty }) == 1
end)
t.check_lens(penalty, "No equilibrium")
vim.cmd("silent wq penalty.srml")
assert(vim.fn.bufwinid(penalty) == -1 and table.concat(vim.fn.readfile("penalty.srml")):find("module kicker"))

-- A write to a server that has ended raises this signal, at any turn of the loop while Neovim quits.
vim.uv.new_prepare():start(function()
  vim.uv.kill(vim.uv.os_getpid(), "sigpipe")
end)

t.finish()
