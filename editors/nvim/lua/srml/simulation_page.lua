-- A simulation as lines of text, with what each line points to.

local split = require("srml.split")

local M = {}

---With more moves in all, each player gets one line, and its moves come in a menu.
local FEW_MOVES = 12

---@class srml.Seat
---@field name string
---@field standing string
---@field offers srml.Offer[]

---@class srml.Target What a line stands for: a player, one of its moves, or a step.
---@field seat srml.Seat?
---@field offer srml.Offer?
---@field step integer?

---@param offer srml.Offer
---@return string
function M.describe(offer)
  return ("%s (%s)"):format(offer.label, offer.commandLabel or offer.line and "line " .. offer.line or "idle")
end

---@param seat srml.Seat
---@return string
local function summary_of_moves(seat)
  for _, offer in ipairs(seat.offers) do
    if offer.isPicked then
      return "● " .. M.describe(offer)
    elseif #seat.offers == 1 and #offer.free == 0 then
      return "  " .. M.describe(offer) .. ", forced"
    end
  end
  return #seat.offers > 0 and "▸ pick a move" or ""
end

---@param text string
---@param width integer
---@return string
local function padded(text, width)
  return text .. (" "):rep(width - vim.fn.strdisplaywidth(text))
end

---@param seats srml.Seat[]
---@param add fun(line: string, target: srml.Target?)
local function add_seats(seats, add)
  local moves, name_width, standing_width = 0, 0, 0
  for _, seat in ipairs(seats) do
    moves = moves + math.max(1, #seat.offers)
    name_width = math.max(name_width, vim.fn.strdisplaywidth(seat.name))
    standing_width = math.max(standing_width, vim.fn.strdisplaywidth(seat.standing))
  end
  for _, seat in ipairs(seats) do
    local start = ("%s  %s  "):format(padded(seat.name, name_width), padded(seat.standing, standing_width))
    if moves > FEW_MOVES or #seat.offers < 2 then
      add(start .. summary_of_moves(seat), { seat = seat })
    else
      for _, offer in ipairs(seat.offers) do
        add(
          ("%s%s %s"):format(start, offer.isPicked and "●" or "▸", M.describe(offer)),
          { seat = seat, offer = offer }
        )
        start = padded("", name_width + standing_width + 4)
      end
    end
  end
end

---@param simulation table The result of `srml.simulate`.
---@param profile string? The one that players follow when no move is picked for them.
---@param width integer
---@return string[] lines
---@return table<integer, srml.Target> targets By line.
function M.of(simulation, profile, width)
  local lines, targets = {}, {}
  ---@param line string
  ---@param target srml.Target?
  local function add(line, target)
    lines[#lines + 1] = line
    targets[#lines] = target
  end
  add(("%s · %s"):format(simulation.headline, simulation.standings))
  local others = profile and "by " .. profile or "at random"
  add(("<CR> pick · s step · u back · r restart · o unpicked players move %s"):format(others))
  for _, problem in ipairs({ simulation.stopped or "", simulation.error or "" }) do
    for _, line in ipairs(split.wrap(problem, width - 2)) do
      add("! " .. line)
    end
  end
  add("")
  add_seats(simulation.seats, add)
  local rows = simulation.run.table
  if #rows > 0 then
    add("")
    add("The latest step comes first (<CR> goes back to one):")
    add(simulation.run.tableModules)
    add(rows[1])
    for index = #rows, 2, -1 do
      add(rows[index], { step = index - 2 })
    end
  end
  return lines, targets
end

return M
