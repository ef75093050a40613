-- Buffers for text that has no file yet.

local M = {}

---Opens the text in a new buffer, which `:write FILE` saves.
---@param text string
---@param filetype string
---@param command "enew"|"new" Whether it takes the current window, or a new one.
function M.open(text, filetype, command)
  vim.cmd(command)
  local lines = vim.split((text:gsub("\r?\n$", "")), "\r?\n")
  vim.api.nvim_buf_set_lines(0, 0, -1, false, lines)
  vim.bo.filetype = filetype
end

return M
