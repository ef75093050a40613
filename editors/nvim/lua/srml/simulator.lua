-- The simulator in a split. The server keeps nothing, so the moves so far are kept here.

local marks = require("srml.marks")
local offers = require("srml.offers")
local page = require("srml.simulation_page")
local request = require("srml.request")
local split = require("srml.split")

local M = {}

local namespace = vim.api.nvim_create_namespace("srml.simulator")
local TYPING_PAUSE_MS = 300

---@alias srml.Action fun(shown: table): table Makes the fields of `srml.simulate` from the last result.

---@class srml.Simulator
---@field model integer
---@field buffer integer
---@field steps string[][] After an edit it keeps those that are no longer legal too, for an undo.
---@field picks { player: string, values: string[] }[]
---@field profile string? The one that players follow when no move is picked for them.
---@field shown table? The result of `srml.simulate`; nil from an edit until the moves are replayed.
---@field targets table<integer, srml.Target> By line of the split.
---@field waiting srml.Action[] Each starts from the result of the one before, however fast keys come.
---@field is_busy boolean
---@field epoch integer Counts edits, so that a late reply is dropped.
---@field had_hints boolean

---@type table<integer, srml.Simulator?> By the model's buffer.
local simulators = {}

---@param simulator srml.Simulator
---@param shown table The result of `srml.simulate`.
local function draw(simulator, shown)
  local model, window = simulator.model, vim.fn.bufwinid(simulator.buffer)
  simulator.shown = shown
  if not vim.list_contains(shown.profiles, simulator.profile) then
    simulator.profile = nil
  end
  local lines, targets = page.of(shown, simulator.profile, split.width(simulator.buffer))
  simulator.targets = targets
  split.fill(simulator.buffer, lines)
  if window ~= -1 and next(targets) and not targets[vim.fn.line(".", window)] then
    vim.api.nvim_win_set_cursor(window, { math.floor(vim.fn.min(vim.tbl_keys(targets))), 0 })
  end
  vim.api.nvim_buf_clear_namespace(model, namespace, 0, -1)
  marks.highlight(model, namespace, shown.enabled, "SrmlEnabled")
  marks.highlight(model, namespace, shown.picked, "SrmlCommand")
  marks.highlight(model, namespace, { shown.fault }, "SrmlFault")
  for _, label in ipairs(shown.labels) do
    marks.label(model, namespace, label.position, label.text)
  end
  marks.reveal(model, shown.fault or shown.picked[1] or shown.enabled[1])
end

---@param simulator srml.Simulator
local function run_next(simulator)
  if simulator.is_busy or not simulator.shown or #simulator.waiting == 0 then
    return
  end
  local epoch, options = simulator.epoch, table.remove(simulator.waiting, 1)(simulator.shown)
  simulator.is_busy = true
  request(simulator.model, "srml.simulate", options, function(shown)
    if epoch == simulator.epoch then
      simulator.is_busy, simulator.steps = false, shown.steps
      simulator.picks = not options.advance and options.picks or {}
      draw(simulator, shown)
      run_next(simulator)
    end
  end, function(error)
    if epoch == simulator.epoch then
      simulator.is_busy, simulator.waiting = false, {}
      vim.notify("srml: " .. error.message, vim.log.levels.WARN)
    end
  end)
end

---@param simulator srml.Simulator
---@param action srml.Action
local function act(simulator, action)
  table.insert(simulator.waiting, action)
  run_next(simulator)
end

---The marks, and any reply on its way, are for a model that has changed.
---@param simulator srml.Simulator
local function forget(simulator)
  simulator.epoch, simulator.shown, simulator.is_busy = simulator.epoch + 1, nil, false
  simulator.picks, simulator.targets, simulator.waiting = {}, {}, {}
  if vim.api.nvim_buf_is_valid(simulator.model) then
    vim.api.nvim_buf_clear_namespace(simulator.model, namespace, 0, -1)
  end
end

---@param simulator srml.Simulator
---@param start table? The fields of `srml.simulate` that give the first steps, in place of those so far.
local function replay(simulator, start)
  forget(simulator)
  local epoch = simulator.epoch
  request(simulator.model, "srml.simulate", start or { steps = simulator.steps }, function(shown)
    if epoch == simulator.epoch then
      simulator.steps = start and shown.steps or simulator.steps
      draw(simulator, shown)
      run_next(simulator)
    end
  end, function(error)
    if epoch == simulator.epoch then
      split.set_lines(simulator.buffer, 0, -1, { "Paused, with your moves kept: " .. error.message })
    end
  end)
end

---@param simulator srml.Simulator
---@param count_of fun(count: integer): integer How many steps stay, of so many.
local function keep_steps(simulator, count_of)
  act(simulator, function(shown)
    return { steps = vim.list_slice(shown.steps, 1, math.max(0, count_of(#shown.steps))) }
  end)
end

---Asks for each value that the move leaves free. Without a move, the player's pick is taken back.
---@param simulator srml.Simulator
---@param player string
---@param offer srml.Offer?
local function pick(simulator, player, offer)
  local epoch = simulator.epoch
  ---@param values string[]?
  local function send(values)
    if epoch ~= simulator.epoch then
      return
    end
    act(simulator, function(shown)
      local picks = vim.tbl_filter(function(it)
        return it.player ~= player
      end, simulator.picks)
      picks[#picks + 1] = values and { player = player, values = values }
      return { steps = shown.steps, picks = picks }
    end)
  end
  if offer then
    offers.complete(offer, send)
  else
    send(nil)
  end
end

---@param simulator srml.Simulator
local function follow_line(simulator)
  local target, shown = simulator.targets[vim.fn.line(".")] or {}, simulator.shown
  local step, seat = target.step, target.seat
  ---@param offer srml.Offer?
  local function toggle(offer)
    if seat and offer and shown == simulator.shown then
      pick(simulator, seat.name, not offer.isPicked and offer or nil)
    end
  end
  if step then
    keep_steps(simulator, function()
      return step + 1
    end)
  elseif seat and (target.offer or #seat.offers < 2) then
    toggle(target.offer or seat.offers[1])
  elseif seat then
    vim.ui.select(seat.offers, { prompt = ("The move of %s:"):format(seat.name), format_item = page.describe }, toggle)
  end
end

---@param simulator srml.Simulator
local function choose_profile(simulator)
  local profiles = simulator.shown and simulator.shown.profiles or {}
  local rules = { "at random" }
  for _, name in ipairs(profiles) do
    rules[#rules + 1] = "by the profile " .. name
  end
  vim.ui.select(rules, { prompt = "Unpicked players move:" }, function(_, index)
    if index and simulator.shown then
      simulator.profile = profiles[index - 1]
      draw(simulator, simulator.shown)
    end
  end)
end

---@param simulator srml.Simulator
local function map_keys(simulator)
  ---@param key string
  ---@param description string
  ---@param action fun(count: integer)
  local function map(key, description, action)
    vim.keymap.set("n", key, function()
      action(vim.v.count1)
    end, { buffer = simulator.buffer, desc = description })
  end
  map("<CR>", "Pick this move, or go back to this step", function()
    follow_line(simulator)
  end)
  map("s", "Take [count] steps", function(count)
    act(simulator, function(shown)
      return { steps = shown.steps, picks = simulator.picks, advance = count, profile = simulator.profile }
    end)
  end)
  map("u", "Go back [count] steps", function(count)
    keep_steps(simulator, function(all)
      return all - count
    end)
  end)
  map("r", "Restart", function()
    keep_steps(simulator, function()
      return 0
    end)
  end)
  map("o", "Choose how unpicked players move", function()
    choose_profile(simulator)
  end)
end

---@param simulator srml.Simulator
local function follow_edits(simulator)
  local function on_change()
    if simulators[simulator.model] ~= simulator then
      return true
    end
    forget(simulator)
    local epoch = simulator.epoch
    ---@param action fun()
    local function unless_overtaken(action)
      return function()
        if epoch == simulator.epoch then
          action()
        end
      end
    end
    vim.schedule(unless_overtaken(function()
      split.set_lines(simulator.buffer, 0, 1, { "Outdated: the model has changed. Replaying the moves…" })
    end))
    vim.defer_fn(
      unless_overtaken(function()
        replay(simulator)
      end),
      TYPING_PAUSE_MS
    )
  end
  -- Unlike TextChanged, this also tells of edits that are made while the split has the cursor.
  vim.api.nvim_buf_attach(simulator.model, false, { on_lines = on_change, on_reload = on_change })
end

---@param model integer
---@return srml.Simulator
local function create(model)
  ---@type srml.Simulator
  local simulator = {
    model = model,
    buffer = split.create(model, "srml-simulation"),
    steps = {},
    picks = {},
    targets = {},
    waiting = {},
    is_busy = false,
    epoch = 0,
    had_hints = vim.lsp.inlay_hint.is_enabled({ bufnr = model }),
  }
  marks.define_highlights()
  -- The inlay hints tell of another run, and would stand in the same places.
  vim.lsp.inlay_hint.enable(false, { bufnr = model })
  map_keys(simulator)
  follow_edits(simulator)
  vim.api.nvim_create_autocmd("BufWipeout", {
    buffer = simulator.buffer,
    callback = function()
      simulators[model] = nil
      forget(simulator)
      if simulator.had_hints and vim.api.nvim_buf_is_loaded(model) then
        vim.lsp.inlay_hint.enable(true, { bufnr = model })
      end
    end,
  })
  return simulator
end

---@param model integer
---@param start { states: string[], version: integer }? The first steps of a run that is shown.
function M.open(model, start)
  if not vim.lsp.get_clients({ name = "srml", bufnr = model })[1] then
    return vim.notify("srml: no server is attached to this buffer; see :checkhealth srml", vim.log.levels.ERROR)
  end
  local simulator = simulators[model] or create(model)
  simulators[model] = simulator
  split.enter(simulator.buffer)
  replay(simulator, start)
end

---The game has changed, although the text has not.
---@param model integer
function M.on_override(model)
  if simulators[model] then
    replay(simulators[model])
  end
end

return M
