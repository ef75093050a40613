-- Indentation as `srml fmt` has it.

local M = {}

local ENTRY, HEADING_CONTINUATION, CONTINUATION = 2, 4, 5
local DECLARATIONS = { "const", "type", "define" }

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

---The nearest line above that has code, or 0.
---@param number integer
---@return integer
local function line_above(number)
  local above = number - 1
  while above > 0 and code_on(above) == "" do
    above = above - 1
  end
  return above
end

---The words are not reserved, so they start a declaration only where nothing else can go on.
---@param number integer
---@return boolean
local function starts_declaration(number)
  if not starts_with_one_of(code_on(number), DECLARATIONS) then
    return false
  end
  local above = line_above(number)
  local previous = code_on(above)
  return above == 0 or vim.endswith(previous, ";") or previous == "update"
end

---Whether a line is part of a declaration.
---@param number integer
---@return boolean
local function is_in_declaration(number)
  while number > 0 and not starts_declaration(number) do
    local code = code_on(number)
    if code:find("::") or starts_with_one_of(code, { "module", "property" }) then
      return false
    end
    number = line_above(number)
  end
  return number > 0
end

---@param number integer
---@return integer
function M.of_line(number)
  local code = code_on(number)
  if starts_with_one_of(code, { "module", "property" }) or starts_declaration(number) then
    return 0
  elseif vim.startswith(code, "::") or starts_with_one_of(code, { "init", "update", "goal" }) then
    return ENTRY
  elseif code == "" and text_on(number):find("%S") then
    return -1 -- A comment stays where it is.
  end
  local above = line_above(number)
  local previous = code_on(above)
  if above == 0 then
    return 0
  elseif is_in_declaration(above) then
    return vim.endswith(previous, ";") and 0 or math.max(ENTRY, vim.fn.indent(above))
  elseif previous:find("::") or vim.fn.indent(above) >= CONTINUATION then
    return vim.endswith(previous, ";") and ENTRY or math.max(CONTINUATION, vim.fn.indent(above))
  end
  return vim.endswith(previous, ",") and HEADING_CONTINUATION or ENTRY
end

return M
