-- For plugin managers, which install the whole repository and look only at its top level.
-- `dofile` on this file puts its folder on the runtime path, and starts the plugin.

local folder = vim.fs.dirname(vim.fs.abspath(assert(debug.getinfo(1, "S")).source:sub(2)))
vim.opt.runtimepath:prepend(folder)
-- A manager may have turned 'loadplugins' off, or Neovim may be past the point at which it reads these.
dofile(folder .. "/ftdetect/srml.lua")
dofile(folder .. "/plugin/srml.lua")
