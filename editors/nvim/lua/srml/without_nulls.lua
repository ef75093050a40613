---Removes JSON's null from a message, in place. Neovim 0.11 leaves such fields out, while 0.12 gives
---`vim.NIL`, which counts as true. A null in a list stays, since it holds a place.
---@param value any
---@return any
local function without_nulls(value)
  if value == vim.NIL then
    return nil
  elseif type(value) == "table" then
    for key, field in pairs(value) do
      if without_nulls(field) == nil and type(key) == "string" then
        value[key] = nil
      end
    end
  end
  return value
end

return without_nulls
