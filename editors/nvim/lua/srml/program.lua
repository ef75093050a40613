-- The `srml` program.

local M = {}

---The program that the server is started with, if it can be found.
---@return string?
function M.path()
  local cmd = (vim.lsp.config --[[@as table]]).srml.cmd
  local path = type(cmd) == "table" and vim.fn.exepath(cmd[1]) or ""
  return path ~= "" and path or nil
end

---What the program prints. If it fails, the user is told why and there is no result.
---@param ... string Its arguments.
---@return string?
function M.output(...)
  local path = M.path()
  if not path then
    vim.notify("srml: the program is not on PATH; see :checkhealth srml", vim.log.levels.ERROR)
    return nil
  end
  local result = vim.system({ path, ... }, { text = true, env = { COLUMNS = "1000" } }):wait()
  if result.code ~= 0 then
    vim.notify("srml: " .. vim.trim(result.stderr or ""), vim.log.levels.ERROR)
    return nil
  end
  return result.stdout
end

return M
