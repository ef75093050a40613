-- A view as lines of text, with what each line points to.

local split = require("srml.split")

local M = {}

---A player with more goals has only those listed that hold.
local FEW_GOALS = 6

---@class srml.Choice Which run to show: the fields of `srml.view`.
---@field property integer?
---@field profile string?
---@field assertion integer?
---@field query string?
---@field payoffs table<string, integer>?
---@field play { player: string, step: integer, moves: string[][] }?
---@field among string[]? The properties among which `property` was counted.

---Another run, a move in a play, or more about this run.
---@alias srml.Link srml.Choice|{ offer: srml.Offer }|"outcomes"|"strategies"|"insertion"|"credibility"

---@class srml.Extras What is fetched after a view.
---@field outcomes table? The result of `srml.outcomes`.
---@field remark string? Why another question is shown than before.
---@field strategies { lines: string[], leftOut: string? }? The result of `srml.strategies`.

---@class srml.Step
---@field run table One of a view's `runs`.
---@field view table The view that the run came with.
---@field number integer

---@class srml.Page
---@field lines string[]
---@field commands table<integer, lsp.Range[]> By line, for each line that is a step.
---@field steps table<integer, srml.Step> By line.
---@field links table<integer, srml.Link> By line, what it offers.

---The answer, both verdicts if it is about a property, and the reason for a no.
---@param view table The result of `srml.view`.
---@param width integer
---@return string[]
local function heading(view, width)
  local question = view.question
  local lines = { question.headline }
  if question.formula then
    local verdicts = {}
    for _, other in ipairs(view.questions) do
      if other.property == question.property then
        verdicts[#verdicts + 1] = ("%s: %s"):format(other.name, other.answer)
      end
    end
    lines = split.wrap(("%s: %s"):format(question.headline, question.label or question.formula), width)
    lines[#lines + 1] = #verdicts > 0 and table.concat(verdicts, " · ") or nil
  end
  if view.isConceptOverridden then
    lines[#lines] = ("%s · concept %s (overridden)"):format(lines[#lines], view.concept)
  end
  return vim.list_extend(lines, split.wrap(view.explanation or "", width))
end

---Where the commands of one step stand. Each comes once, though the members of a family share theirs.
---@param modules table[]
---@param section "init"|"update"
---@param commands any[] By module; not a number where it is idle.
---@return lsp.Range[]
local function command_ranges(modules, section, commands)
  local ranges, seen = {}, {}
  for index, module in ipairs(modules) do
    local range = type(commands[index]) == "number" and module[section][commands[index] + 1]
    local key = range and ("%d:%d"):format(range.start.line, range.start.character)
    if key and not seen[key] then
      ranges[#ranges + 1], seen[key] = range, true
    end
  end
  return ranges
end

---@param page srml.Page
---@param ... string
local function add(page, ...)
  vim.list_extend(page.lines, { ... })
end

---@param page srml.Page
---@param label string
---@param link srml.Link
---@param is_shown? boolean
local function add_link(page, label, link, is_shown)
  add(page, ("  %s %s"):format(is_shown and "●" or "▸", label))
  page.links[#page.lines] = link
end

---@param page srml.Page
---@param name string
---@param payoff table One of a run's `payoffs`.
local function add_payoff(page, name, payoff)
  local remark = ""
  if payoff.before and payoff.before ~= payoff.total then
    remark = (" instead of %d"):format(payoff.before)
  end
  add(page, ("  %s gets %d%s"):format(name, payoff.total, remark))
  local measure = payoff.measure
  if measure then
    add(page, ("    %s %s: adds %d"):format(measure.direction, measure.name, measure.adds))
  end
  local left_out = 0
  for _, goal in ipairs(payoff.goals) do
    local holds = vim.startswith(goal.truth.values, "1")
    if holds or #payoff.goals <= FEW_GOALS then
      add(page, ("    %s worth %d: %s"):format(holds and "✓" or "✗", goal.worth, goal.label or goal.truth.text))
    else
      left_out = left_out + 1
    end
  end
  if left_out > 0 then
    add(page, ("    ✗ %d of its %d goals"):format(left_out, #payoff.goals))
  end
end

---@param page srml.Page
---@param view table
---@param run table One of its `runs`.
local function add_run(page, view, run)
  add(page, "", run.title .. ":", run.tableModules)
  for step, commands in ipairs(run.commands) do
    -- The table starts with one line of headings.
    local line = #page.lines + 1 + step
    page.commands[line] = command_ranges(view.modules, step == 1 and "init" or "update", commands)
    page.steps[line] = { run = run, view = run.view or view, number = step - 1 }
  end
  vim.list_extend(page.lines, run.table)
end

---@param page srml.Page
---@param view table
---@param run table One of its `runs`.
local function add_payoffs(page, view, run)
  if #run.payoffs == 0 then
    return
  end
  local deviator = run.deviation and #view.runs > 2 and view.modules[run.deviation.module + 1]
  local after = deviator and ("%s deviates"):format(deviator.name) or "the deviation"
  add(page, "", run.deviation and ("Payoffs after %s:"):format(after) or "Payoffs:")
  for index, module in ipairs(view.modules) do
    if not module.isEnvironment then
      add_payoff(page, module.name, run.payoffs[index])
    end
  end
end

---@param choice srml.Choice One with a play.
---@param moves string[][]? Without them, the play is over.
---@return srml.Choice
function M.with_moves(choice, moves)
  local changed = vim.deepcopy(choice)
  changed.play = moves and vim.tbl_extend("force", assert(choice.play), { moves = moves })
  return changed
end

---@param page srml.Page
---@param view table
---@param choice srml.Choice
local function add_moves(page, view, choice)
  local play = choice.play
  if not play or not view.play then
    return
  end
  add(page, "", ("You are %s. Your move at step %d (<CR> picks one):"):format(play.player, view.play.nextStep))
  for _, offer in ipairs(view.play.offers) do
    local command = offer.commandLabel and (" (%s)"):format(offer.commandLabel) or ""
    add_link(page, offer.label .. command .. (offer.isPicked and ", as agreed" or ""), { offer = offer })
  end
  if #play.moves > 0 then
    add_link(page, "Undo", M.with_moves(choice, vim.list_slice(play.moves, 1, #play.moves - 1)))
  end
  add_link(page, "Reset", M.with_moves(choice, nil))
end

---@param page srml.Page
---@param view table
---@param outcomes table The result of `srml.outcomes`.
local function add_outcomes(page, view, outcomes)
  add(page, "", "Possible payoffs (<CR> shows a run):")
  for _, payoffs in ipairs(outcomes.payoffs) do
    local parts, is_shown = {}, not view.play
    for index, module in ipairs(view.modules) do
      if not module.isEnvironment then
        parts[#parts + 1] = ("%s %d"):format(module.name, payoffs[module.name])
        is_shown = is_shown and payoffs[module.name] == view.runs[1].payoffs[index].total
      end
    end
    local choice = { query = view.question.query, property = view.question.property, payoffs = payoffs }
    add_link(page, table.concat(parts, ", "), choice, is_shown)
  end
  if outcomes.truncated then
    add(page, "  There are more than these.")
  end
end

---A property that holds in some equilibria and fails in others has a run of each kind.
---@param page srml.Page
---@param view table
local function add_other_kind(page, view)
  local question, answers = view.question, {}
  for _, other in ipairs(question.property and view.questions or {}) do
    if other.property == question.property then
      answers[other.query] = other.answer
    end
  end
  if answers["e-nash"] == "yes" and answers["a-nash"] == "no" then
    local holds_here = question.query == "e-nash"
    local label = "Show an equilibrium in which the property " .. (holds_here and "fails" or "holds")
    add(page, "")
    add_link(page, label, { query = holds_here and "a-nash" or "e-nash", property = question.property })
  end
end

---@param page srml.Page
---@param view table
local function add_profiles(page, view)
  if #view.profiles == 0 then
    return
  end
  add(page, "", "Profiles (<CR> shows one):")
  for _, it in ipairs(view.profiles) do
    add_link(
      page,
      it.answer == "unknown" and ("%s: %s"):format(it.profile, it.headline) or it.headline,
      { profile = it.profile },
      it.profile == view.question.profile
    )
  end
  if view.question.profile then
    add_link(page, "Back to the model's equilibria", {})
  end
end

---@param page srml.Page
---@param strategies { lines: string[], leftOut: string? }?
---@param width integer
local function add_strategies(page, strategies, width)
  add(page, "")
  if strategies then
    add(page, "Strategies:")
    for _, line in ipairs(strategies.lines) do
      add(page, "  " .. line)
    end
    vim.list_extend(page.lines, split.wrap(strategies.leftOut or "", width))
  else
    add_link(page, "Show the strategies", "strategies")
  end
  add_link(page, "Insert the strategies as a profile", "insertion")
end

---Whether other equilibria, with other payoffs, can be shown in place of a view's.
---@param view table The result of `srml.view`.
---@return boolean
function M.has_outcomes(view)
  return view.hasPayoffs
    and vim.tbl_get(view.runs, 1, "kind") == "equilibrium"
    and not (view.conflict or view.assertion)
end

---@param view table The result of `srml.view`.
---@param choice srml.Choice What was asked for.
---@param extras srml.Extras
---@param width integer
---@return srml.Page
function M.of(view, choice, extras, width)
  ---@type srml.Page
  local page = { lines = heading(view, width), commands = {}, steps = {}, links = {} }
  vim.list_extend(page.lines, split.wrap(extras.remark or "", width))
  if view.exampleQuery then
    local example = { query = view.exampleQuery, property = view.question.property }
    add_link(page, "Show a run of the other kind, and who would leave it", example)
  end
  for _, run in ipairs(view.runs) do
    add_run(page, view, run)
  end
  add_moves(page, view, choice)
  if #view.reasons > 0 then
    add(page, "")
  end
  for _, reason in ipairs(view.reasons) do
    vim.list_extend(page.lines, split.wrap(reason, width))
  end
  if view.credibleConcept then
    add_link(page, "Is the threat credible?", "credibility")
  end
  -- The runs come first, so that a deviation stands next to the run that it leaves.
  for _, run in ipairs(view.runs) do
    add_payoffs(page, view, run)
  end
  if extras.outcomes then
    add_outcomes(page, view, extras.outcomes)
  elseif M.has_outcomes(view) then
    add(page, "")
    add_link(page, "List the possible payoffs", "outcomes")
  end
  add_other_kind(page, view)
  add_profiles(page, view)
  if view.hasStrategies then
    add_strategies(page, extras.strategies, width)
  end
  return page
end

return M
