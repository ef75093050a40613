-- Indentation as `srml fmt` has it.

local M = {}

local ENTRY, CONTINUATION = 2, 5

---@param number integer
---@return string
local function text_on(number)
  return vim.fn.getline(number) --[[@as string]]
end

---@param number integer
---@return string
local function code_on(number)
  return vim.trim((text_on(number):gsub("%-%-.*", "")))
end

---@param code string
---@param words string[]
---@return boolean
local function starts_with_one_of(code, words)
  return vim.list_contains(words, code:match("^[%w_]+"))
end

---@param number integer
---@return integer
function M.of_line(number)
  local code = code_on(number)
  if starts_with_one_of(code, { "module", "property" }) then
    return 0
  elseif vim.startswith(code, "::") or starts_with_one_of(code, { "init", "update", "goal" }) then
    return ENTRY
  elseif code == "" and text_on(number):find("%S") then
    return -1 -- A comment stays where it is.
  end
  local above = number - 1
  while above > 0 and code_on(above) == "" do
    above = above - 1
  end
  local previous = code_on(above)
  if above == 0 then
    return 0
  elseif vim.endswith(previous, ";") or not (previous:find("::") or vim.fn.indent(above) > ENTRY) then
    return ENTRY
  end
  return math.max(CONTINUATION, vim.fn.indent(above))
end

return M
