-- Indentation as `srml fmt` has it.

local M = {}

local ENTRY, HEADING_CONTINUATION, CONTINUATION = 2, 4, 5
-- A strategy and all inside it lie this much further in than a module.
local STRATEGY = 2
local DECLARATIONS = { "const", "type", "define", "concept" }
local OPERATORS = { "and", "or", "U", "R", "W", "in", "then", "else", "worth" }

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

---Whether code starts with `profile`, `strategy` or `test` and a name, as no formula does.
---@param code string
---@return boolean
local function is_named_heading(code)
  local name = code:match("^profile%s+([%w_]+)") or code:match("^strategy%s+([%w_]+)") or code:match("^test%s+([%w_]+)")
  return name ~= nil and not vim.list_contains(OPERATORS, name)
end

---The words are not reserved, so they start an item only where nothing else can go on.
---@param number integer
---@param words string[]
---@return boolean
local function starts_item(number, words)
  local code = code_on(number)
  if not starts_with_one_of(code, words) then
    return false
  end
  local above = line_above(number)
  local previous = code_on(above)
  return above == 0
    or vim.endswith(previous, ";")
    or previous == "update"
    or is_named_heading(code)
    or (is_named_heading(previous) and not vim.endswith(previous, ","))
end

---@param number integer
---@return boolean
local function starts_declaration(number)
  return starts_item(number, DECLARATIONS)
end

---@param number integer
---@return boolean
local function starts_top_item(number)
  return starts_with_one_of(code_on(number), { "module", "property" })
    or starts_declaration(number)
    or starts_item(number, { "profile", "test" })
end

---How far in the item or strategy round a line starts.
---@param number integer
---@return integer
local function margin_at(number)
  while number > 0 and not starts_top_item(number) do
    if starts_item(number, { "strategy" }) then
      return STRATEGY
    end
    number = line_above(number)
  end
  return 0
end

---Whether a line is part of a declaration.
---@param number integer
---@return boolean
local function is_in_declaration(number)
  while number > 0 and not starts_declaration(number) do
    local code = code_on(number)
    if code:find("::") or starts_top_item(number) then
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
  if starts_top_item(number) then
    return 0
  elseif starts_item(number, { "strategy" }) then
    return STRATEGY
  end
  local margin = margin_at(number)
  if vim.startswith(code, "::") or starts_with_one_of(code, { "init", "update", "goal" }) then
    return margin + ENTRY
  elseif code == "" and text_on(number):find("%S") then
    return -1 -- A comment stays where it is.
  end
  local above = line_above(number)
  local previous = code_on(above)
  if above == 0 then
    return 0
  elseif is_in_declaration(above) then
    return vim.endswith(previous, ";") and 0 or math.max(ENTRY, vim.fn.indent(above))
  elseif previous:find("::") or vim.fn.indent(above) >= margin + CONTINUATION then
    return vim.endswith(previous, ";") and margin + ENTRY or math.max(margin + CONTINUATION, vim.fn.indent(above))
  end
  return margin + (vim.endswith(previous, ",") and HEADING_CONTINUATION or ENTRY)
end

return M
