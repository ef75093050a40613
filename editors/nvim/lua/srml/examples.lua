-- `:Srml example`: a copy of one of the models that the program carries.

local program = require("srml.program")
local scratch = require("srml.scratch")

local M = {}

---@return string[] lines Each has an example's name, and then what it is about.
local function listed()
  return vim.split(program.output("example") or "", "\n", { trimempty = true })
end

---@param line string
---@return string
local function name_in(line)
  return line:match("^%S+") or line
end

---@param name string
local function open(name)
  local text = program.output("example", "--", name)
  if text then
    scratch.open(text, "srml", (vim.bo.modified or vim.bo.buftype ~= "") and "new" or "enew")
  end
end

---@param _ integer
---@param name string If it is empty, the user picks one.
function M.command(_, name)
  if name ~= "" then
    open(name)
    return
  end
  local lines = listed()
  if #lines > 0 then
    vim.ui.select(lines, { prompt = "Pick an example" }, function(line)
      if line then
        open(name_in(line))
      end
    end)
  end
end

---@return string[]
function M.candidates()
  return vim.tbl_map(name_in, listed())
end

return M
