-- The recipes of docs/editors.md for plugin managers, run as they are written. The argument names one.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

local manual = table.concat(vim.fn.readfile(t.root .. "/docs/editors.md"), "\n")

local function git(...)
  local result = vim.system({ "git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid", ... }):wait()
  assert(result.code == 0, result.stderr)
end

-- The repository has the plugin as it is now, whether or not that has been committed.
local repository = vim.fn.tempname() .. "/srml"
vim.fn.mkdir(repository .. "/editors", "p")
assert(vim.system({ "cp", "-R", t.root .. "/editors/nvim", repository .. "/editors" }):wait().code == 0)
git("-C", repository, "init", "--quiet")
git("-C", repository, "add", ".")
git("-C", repository, "commit", "--quiet", "--message", "The plugin")

local function recipe(manager)
  local code = manual:match("With %[?`?" .. vim.pesc(manager) .. ".-```lua\n(.-)```")
  return (code:gsub("REPOSITORY_URL", "file://" .. repository))
end

if arg[1] == "vim.pack" then
  -- Neovim asks before it installs anything.
  vim.fn.confirm = function() -- luacheck: ignore 122
    return 1
  end
  assert(loadstring(recipe("vim.pack")))()
else
  -- No package has lazy.nvim, so this does what it does: it clones, resets the runtime path, turns
  -- 'loadplugins' off, adds the clone's top level, and calls `config`.
  local spec = assert(loadstring("return " .. recipe("lazy.nvim")))()
  local plugin = { dir = vim.fn.tempname() }
  git("clone", "--quiet", spec.url, plugin.dir)
  vim.go.loadplugins = false -- luacheck: ignore 122
  local libraries = vim.fn.fnamemodify(vim.v.progpath, ":h:h") .. "/lib/nvim"
  vim.opt.runtimepath = { plugin.dir, vim.env.VIMRUNTIME, libraries } -- luacheck: ignore 122
  spec.config(plugin)
end

vim.cmd("Srml example deterrence")
local model = vim.api.nvim_get_current_buf()
t.check_lens(model, "Equilibrium exists")
t.catch_messages()
vim.cmd("Srml test")
t.check_said("1 of 1 assertion")
t.check_lens(t.open_fixture("rent"), "Equilibrium exists")
assert(vim.b.current_syntax == "srml")
vim.cmd("help srml-split")

t.finish()
