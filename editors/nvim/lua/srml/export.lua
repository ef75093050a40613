-- `:Srml export`: the verdicts or the picture of the game, in a new buffer.

local request = require("srml.request")
local scratch = require("srml.scratch")

local M = {}

local FORMATS = { "latex", "csv", "tikz", "svg", "dot" }

---@param buffer integer
---@param format string
function M.command(buffer, format)
  if not vim.list_contains(FORMATS, format) then
    vim.notify("srml: :Srml export takes one of " .. table.concat(FORMATS, ", "), vim.log.levels.ERROR)
    return
  end
  request(buffer, "srml.export", { format = format }, function(text)
    scratch.open(text, (format == "latex" or format == "tikz") and "tex" or format, "new")
  end)
end

---@return string[]
function M.candidates()
  return FORMATS
end

return M
