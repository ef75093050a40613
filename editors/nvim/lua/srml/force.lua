-- Asking whether some players can force a property.

local await = require("srml.await")
local request = require("srml.request")
local split = require("srml.split")

local M = {}

local DONE = "(no more players)"

---@type table<integer, { by: string[], property: string }?> The last question about each model.
local questions = {}
---@type table<integer, integer?> For each model, the buffer of the split that shows how.
local pages = {}

---@param buffer integer
---@param players string[] Each may be a family, or a list with commas.
---@param formula string
local function ask(buffer, players, formula)
  questions[buffer] = { by = players, property = formula }
  request(buffer, "srml.force", { by = players, property = formula }, function(report)
    local force = report.force
    if not force then
      vim.notify("srml: the model has errors", vim.log.levels.ERROR)
    elseif force.answer == "unknown" then
      vim.notify(("srml: unknown: %s"):format(force.reason), vim.log.levels.WARN)
    else
      local verb = force.answer == "yes" and "can" or "cannot"
      vim.notify(("srml: %s: %s %s force %s"):format(force.answer, table.concat(force.by, ", "), verb, formula))
    end
  end)
end

---@param buffer integer
---@param players string[]
local function ask_for_formula(buffer, players)
  vim.ui.input({ prompt = ("Can %s force: "):format(table.concat(players, ", ")) }, function(formula)
    if formula and vim.trim(formula) ~= "" then
      ask(buffer, players, formula)
    end
  end)
end

---`vim.ui.select` takes one item, so it is shown again for each further player.
---@param buffer integer
---@param picked string[]
---@param others string[]
local function pick_players(buffer, picked, others)
  if #others == 0 then
    return ask_for_formula(buffer, picked)
  end
  local items = vim.list_extend(#picked > 0 and { DONE } or {}, others)
  local prompt = #picked > 0 and ("Together with %s:"):format(table.concat(picked, ", ")) or "Pick a player:"
  vim.ui.select(items, { prompt = prompt }, function(player)
    if player == DONE then
      ask_for_formula(buffer, picked)
    elseif player then
      local rest = vim.tbl_filter(function(other)
        return other ~= player
      end, others)
      pick_players(buffer, vim.list_extend(picked, { player }), rest)
    end
  end)
end

---@param buffer integer
---@param argument string `PLAYER,PLAYER FORMULA`. What is missing is asked for.
function M.command(buffer, argument)
  local list, formula = argument:match("^(%S+)%s*(.*)$")
  if not list then
    request(buffer, "srml.players", {}, function(players)
      pick_players(buffer, {}, players)
    end)
  elseif formula and formula ~= "" then
    ask(buffer, { list }, formula)
  else
    ask_for_formula(buffer, { list })
  end
end

---Shows the strategies behind the last answer, or a run on which the others win.
---@param buffer integer
function M.show_how(buffer)
  local question = questions[buffer]
  if not question then
    return vim.notify("srml: ask with :Srml force first", vim.log.levels.WARN)
  end
  request(buffer, "srml.force", vim.tbl_extend("force", question, { strategies = true }), function(report)
    local how = vim.tbl_get(report, "force", "how")
    if not how then
      return vim.notify("srml: there is nothing to show, since no answer was found in time", vim.log.levels.WARN)
    end
    local page = pages[buffer]
    if not (page and vim.api.nvim_buf_is_valid(page)) then
      page = split.create(buffer, "srml-force")
      pages[buffer] = page
    end
    split.enter(page)
    split.fill(page, vim.split(how, "\n", { trimempty = true }))
  end)
end

---Each player, after those that have been typed.
---@param buffer integer
---@param typed string
---@return string[]
function M.candidates(buffer, typed)
  -- A comma between indices does not end a name.
  local masked = typed:gsub("%[[^%]]*", function(indices)
    return ("_"):rep(#indices)
  end)
  local start = typed:sub(1, #(masked:match("^.*,") or ""))
  return vim.tbl_map(function(player)
    return start .. player
  end, await(buffer, "srml.players") or {})
end

return M
