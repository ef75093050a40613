-- What the simulator and a play share: the offer of a move, and asking for its `any` values.

local M = {}

---@class srml.Offer A move, or with `free` variables, all the moves of one command.
---@field label string
---@field values string[]
---@field free { name: string, type: string, value: string? }[]
---@field line integer?
---@field commandLabel string?
---@field isPicked boolean

---Asks for each value that an offer leaves free. Nothing follows if a question is dismissed.
---@param offer srml.Offer
---@param on_move fun(values: string[]) It gets the whole move, as `name=value`.
function M.complete(offer, on_move)
  local values = vim.deepcopy(offer.values)
  ---@param index integer
  local function ask_from(index)
    local free = offer.free[index]
    if not free then
      return on_move(values)
    end
    vim.ui.input({ prompt = ("%s (%s): "):format(free.name, free.type), default = free.value }, function(typed)
      if typed then
        values[#values + 1] = ("%s=%s"):format(free.name, vim.trim(typed))
        ask_from(index + 1)
      end
    end)
  end
  ask_from(1)
end

return M
