-- The run's split: opening it, its keys, and the events that it follows.

local content = require("srml.panel")
local marks = require("srml.marks")
local offers = require("srml.offers")
local request = require("srml.request")
local simulator = require("srml.simulator")
local split = require("srml.split")
local subject_of = require("srml.subject_of")

local M = {}

local TYPING_PAUSE_MS = 300

---@type table<integer, srml.Panel?> By the model's buffer.
local panels = {}

---Takes the seat of a player who may deviate, from the step under the cursor on.
---@param panel srml.Panel
local function start_play(panel)
  local step, epoch = panel.steps[vim.fn.line(".")], panel.epoch
  if not step then
    return vim.notify("srml: put the cursor on a step of a current run", vim.log.levels.WARN)
  end
  local view = step.view
  if not view.canDeviate then
    return vim.notify("srml: only an equilibrium under nash, spe or strong answers a deviation", vim.log.levels.WARN)
  end
  local players = view.deviators
  if #players == 0 then
    local why = view.hasPayoffs and "no run gives anyone more than" or "everyone wins"
    return vim.notify(("srml: %s this run, so nobody has a reason to leave it"):format(why))
  end
  vim.ui.select(players, { prompt = ("Deviate at step %d as:"):format(step.number) }, function(player)
    if player and epoch == panel.epoch then
      local play = { player = player, step = step.number, moves = {} }
      local question = view.question
      content.choose(
        panel,
        { query = question.query, property = question.property, payoffs = panel.choice.payoffs, play = play }
      )
    end
  end)
end

---The simulator takes the split's place, since both mark commands in the model.
---@param panel srml.Panel
local function start_simulation(panel)
  local step = panel.steps[vim.fn.line(".")]
  if not step or not panel.version then
    return vim.notify("srml: put the cursor on a step of a current run", vim.log.levels.WARN)
  elseif step.view.assertion then
    return vim.notify(
      "srml: an assertion may be about another game, so its run cannot be continued",
      vim.log.levels.WARN
    )
  end
  local states = vim.list_slice(step.run.states, 1, step.number + 1)
  -- The step that closes the loop repeats an earlier state.
  states[step.number + 1] = states[step.number + 1] or step.run.states[step.run.loopStart + 1]
  vim.api.nvim_buf_delete(panel.buffer, {})
  simulator.open(panel.model, { states = states, version = panel.version })
end

---@param panel srml.Panel
local function follow_link(panel)
  ---@type srml.Link?
  local link = panel.links[vim.fn.line(".")]
  local view = panel.view
  if not link or not view then
    return
  elseif link == "outcomes" then
    panel.wants_outcomes = true
    content.list_outcomes(panel, view)
  elseif link == "strategies" then
    content.show_strategies(panel, view)
  elseif link == "insertion" then
    local question = { query = view.question.query, property = view.question.property, version = panel.version }
    request(panel.model, "srml.insertProfile", question)
  elseif link == "credibility" then
    content.try_concept(panel, view.credibleConcept)
  elseif type(link) == "table" and link.offer then
    local epoch = panel.epoch
    offers.complete(link.offer, function(values)
      if epoch == panel.epoch then
        content.play(panel, values)
      end
    end)
  elseif type(link) == "table" then
    content.choose(panel, link --[[@as srml.Choice]])
  end
end

---@param model integer
---@return srml.Panel
local function create(model)
  local buffer = split.create(model, "srml-run")
  ---@type srml.Panel
  local panel = {
    model = model,
    buffer = buffer,
    choice = {},
    commands = {},
    steps = {},
    links = {},
    extras = {},
    epoch = 0,
    is_outdated = false,
    is_solving = false,
  }
  marks.define_highlights()
  vim.keymap.set("n", "<CR>", function()
    follow_link(panel)
  end, { buffer = buffer, desc = "Show what this line offers" })
  vim.keymap.set("n", "p", function()
    start_play(panel)
  end, { buffer = buffer, desc = "Play a deviator from this step on" })
  vim.keymap.set("n", "s", function()
    start_simulation(panel)
  end, { buffer = buffer, desc = "Simulate from this step on" })

  local group = vim.api.nvim_create_augroup("srml.run." .. buffer, {})
  ---@param events string|string[]
  ---@param target integer
  ---@param callback fun()
  local function on(events, target, callback)
    vim.api.nvim_create_autocmd(events, { group = group, buffer = target, callback = callback })
  end
  on("CursorMoved", buffer, function()
    content.highlight(panel)
  end)
  on({ "TextChanged", "TextChangedI", "TextChangedP" }, model, function()
    -- Only the server knows whether the meaning has changed, and its status says so at once.
    content.forget_positions(panel)
    local epoch = panel.epoch
    vim.defer_fn(function()
      if epoch == panel.epoch then
        content.refresh(panel)
      end
    end, TYPING_PAUSE_MS)
  end)
  on("BufWipeout", buffer, function()
    panels[model] = nil
    content.release(panel)
    vim.api.nvim_del_augroup_by_id(group)
  end)
  return panel
end

---@param model integer
---@return srml.Subject
function M.subject_shown(model)
  return subject_of(panels[model] and panels[model].choice or {})
end

---@param model integer
---@param find_subject srml.SubjectFinder
function M.open(model, find_subject)
  local panel = panels[model] or create(model)
  panels[model] = panel
  split.enter(panel.buffer)
  content.forget_positions(panel)
  panel.version, panel.is_outdated = nil, false
  split.set_lines(panel.buffer, 0, -1, { "Solving…" })
  find_subject(function(subject)
    if panels[model] == panel then
      content.choose(panel, subject_of(subject) --[[@as srml.Choice]])
    end
  end)
end

---@param model integer
function M.close(model)
  if panels[model] then
    vim.api.nvim_buf_delete(panels[model].buffer, {})
  end
end

---The game changes while the text does not, so the versions in a status cannot tell of it.
---@param model integer
function M.on_override(model)
  simulator.on_override(model)
  local panel = panels[model]
  if not panel then
    return
  end
  content.outdate(panel)
  content.refresh(panel)
end

---@param model integer
---@param status srml.Status
function M.on_status(model, status)
  local panel = panels[model]
  if not panel then
    return
  end
  local was_solving = panel.is_solving
  panel.is_solving = status.state == "solving"
  if status.state == "solved" then
    -- Showing a view changes the hints, which brings another status, so not every one may load.
    if panel.is_outdated or was_solving then
      content.refresh(panel)
    end
  -- A run can be current while its text is still being solved, since answers come one by one.
  elseif panel.version and not (panel.is_solving and status.version == panel.version) then
    content.outdate(panel)
  end
end

return M
