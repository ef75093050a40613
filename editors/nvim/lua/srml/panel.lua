-- What the run's split shows, and keeping that in step with the model.

local marks = require("srml.marks")
local page = require("srml.page")
local request = require("srml.request")
local split = require("srml.split")
local subject_of = require("srml.subject_of")

local M = {}

local namespace = vim.api.nvim_create_namespace("srml.run")
---With more players, the possible payoffs are listed only on request.
local FEW_PLAYERS = 8

---@class srml.Panel
---@field model integer
---@field buffer integer
---@field choice srml.Choice
---@field view table? The result of `srml.view` that is shown.
---@field commands table<integer, lsp.Range[]> By line of the panel; empty after an edit.
---@field steps table<integer, srml.Step> Likewise.
---@field links table<integer, srml.Link> Likewise.
---@field extras srml.Extras
---@field wants_outcomes boolean? The user has asked for the possible payoffs.
---@field fault lsp.Range? Where the model goes out of range or makes an illegal move; nil after an edit.
---@field epoch integer Counts requests and edits, so that a late reply is dropped.
---@field is_outdated boolean
---@field is_solving boolean More answers may come.
---@field version integer? The version of the model's text that is shown.

---@param panel srml.Panel
function M.highlight(panel)
  vim.api.nvim_buf_clear_namespace(panel.model, namespace, 0, -1)
  local window = vim.fn.bufwinid(panel.buffer)
  if window == -1 then
    return
  end
  local line = vim.fn.line(".", window)
  local ranges = panel.commands[line] or {}
  marks.highlight(panel.model, namespace, ranges, "SrmlCommand")
  marks.highlight(panel.model, namespace, { panel.fault }, "SrmlFault")
  -- The last step and the lines that tell of the fault lead to its expression.
  local is_midway = panel.commands[line] and panel.commands[line + 1]
  marks.reveal(panel.model, not is_midway and panel.fault or ranges[1])
end

---The highlights, and those of any reply on its way, are for text that may have moved.
---@param panel srml.Panel
function M.forget_positions(panel)
  panel.epoch, panel.commands, panel.fault = panel.epoch + 1, {}, nil
  panel.steps, panel.links = {}, {}
  M.highlight(panel)
end

---@param panel srml.Panel
function M.outdate(panel)
  M.forget_positions(panel)
  -- A play or some payoffs may not exist in the new game.
  panel.choice = vim.tbl_extend("force", subject_of(panel.choice), { among = panel.choice.among })
  if not panel.is_outdated then
    panel.is_outdated = true
    split.set_lines(panel.buffer, 0, 1, { "Outdated: the model has changed. Save it, or run :Srml solve." })
  end
end

---@param panel srml.Panel
---@param view table The result of `srml.view`.
local function draw(panel, view)
  local drawn = page.of(view, panel.choice, panel.extras, split.width(panel.buffer))
  panel.commands, panel.steps, panel.links = drawn.commands, drawn.steps, drawn.links
  split.fill(panel.buffer, drawn.lines)
end

---Puts the cursor on a step, or during a play on the first move that is offered.
---@param panel srml.Panel
---@param view table
local function place_cursor(panel, view)
  local window, targets = vim.fn.bufwinid(panel.buffer), view.play and panel.links or panel.commands
  if window == -1 or not next(targets) or (not view.play and targets[vim.fn.line(".", window)]) then
    return
  end
  -- A run that leads to a fault is read from its end.
  local line = panel.fault and vim.fn.line("$", window) or vim.fn.min(vim.tbl_keys(targets))
  vim.api.nvim_win_set_cursor(window, { math.floor(line), 0 })
  -- The cursor may have scrolled the heading away while the split was small.
  vim.api.nvim_win_call(window, function()
    vim.fn.winrestview({ topline = 1 })
  end)
end

---@param panel srml.Panel
---@param view table
function M.list_outcomes(panel, view)
  local epoch = panel.epoch
  local question = { query = view.question.query, property = view.question.property, cached = true }
  request(panel.model, "srml.outcomes", question, function(outcomes)
    if epoch == panel.epoch then
      panel.extras.outcomes = outcomes
      draw(panel, view)
    end
  end, function(error)
    if epoch == panel.epoch and error.code ~= vim.lsp.protocol.ErrorCodes.ContentModified then
      split.set_lines(panel.buffer, -1, -1, { "", "The possible payoffs are not available: " .. error.message })
    end
  end)
end

---@param panel srml.Panel
---@param view table
function M.show_strategies(panel, view)
  local epoch = panel.epoch
  local question = { query = view.question.query, property = view.question.property, cached = true }
  request(panel.model, "srml.strategies", question, function(strategies)
    if epoch == panel.epoch then
      panel.extras.strategies = strategies
      draw(panel, view)
    end
  end)
end

---@param panel srml.Panel
---@param choice srml.Choice
---@param view table The result of `srml.view` for it.
local function show(panel, choice, view)
  -- An edit may change the numbers of the properties, and with these the server finds this one again.
  local anchor = choice.property and not view.fault and { property = view.question.property, among = view.properties }
  panel.choice = vim.tbl_extend("force", choice, anchor or {})
  panel.view, panel.fault, panel.is_outdated, panel.version = view, view.fault, false, view.documentVersion
  panel.extras = { remark = panel.extras.remark }
  draw(panel, view)
  place_cursor(panel, view)
  M.highlight(panel)
  if page.has_outcomes(view) and (panel.wants_outcomes or #view.modules <= FEW_PLAYERS) then
    M.list_outcomes(panel, view)
  end
end

---Whether a view shows one counterexample, though every equilibrium is one.
---@param view table
---@return boolean
local function understates(view)
  for _, other in ipairs(view.question.query == "a-nash" and view.questions or {}) do
    if other.query == "e-nash" and other.property == view.question.property then
      return other.answer == "no"
    end
  end
  return false
end

---@param panel srml.Panel
---@param choice srml.Choice It becomes the panel's once its view is shown.
---@param cached boolean Only if the server has a current answer.
---@param remark string? It stands below the heading until the user chooses something.
local function load(panel, choice, cached, remark)
  panel.epoch = panel.epoch + 1
  local epoch = panel.epoch
  ---@param error lsp.ResponseError
  local function on_error(error)
    local is_invalid = error.code == vim.lsp.protocol.ErrorCodes.InvalidParams
    if epoch ~= panel.epoch then
      return
    elseif is_invalid and choice.play and not cached then
      -- A value that was typed for a move is wrong, and the play so far stays in the split.
      vim.notify("srml: " .. error.message, vim.log.levels.WARN)
    elseif is_invalid and next(subject_of(choice)) and cached then
      -- The property, profile or assertion that was shown has been deleted.
      load(panel, {}, true, ("Another question is shown, since %s."):format(error.message))
    elseif cached then
      M.outdate(panel)
    else
      M.forget_positions(panel)
      split.set_lines(panel.buffer, 0, -1, { "Not available: " .. error.message })
    end
  end
  ---@param query string?
  ---@param on_view fun(view: table)
  local function fetch(query, on_view)
    local options = vim.tbl_extend("force", choice, { query = query, cached = cached })
    request(panel.model, "srml.view", options, function(view)
      if epoch == panel.epoch then
        panel.extras.remark = remark or panel.extras.remark
        on_view(view)
      end
    end, on_error)
  end
  fetch(nil, function(view)
    if choice.query or not understates(view) then
      return show(panel, choice, view)
    end
    fetch("e-nash", function(stronger)
      for _, run in ipairs(view.runs) do
        table.insert(stronger.runs, vim.tbl_extend("force", run, { view = view }))
      end
      show(panel, choice, stronger)
    end)
  end)
end

---Shows the same choice again, if the server has a current answer.
---@param panel srml.Panel
function M.refresh(panel)
  load(panel, panel.choice, true)
end

---@param panel srml.Panel
---@param choice srml.Choice
function M.choose(panel, choice)
  M.forget_positions(panel)
  panel.choice, panel.extras.remark = choice, nil
  load(panel, choice, false)
end

---Shows the same property under another concept. The file stays as it is.
---@param panel srml.Panel
---@param concept string
function M.try_concept(panel, concept)
  local choice = { property = panel.choice.property, among = panel.choice.among }
  request(panel.model, "srml.setConcept", { concept = concept }, function()
    M.choose(panel, choice)
  end)
end

---Makes the next move of a play.
---@param panel srml.Panel
---@param values string[]
function M.play(panel, values)
  local moves = vim.list_extend(vim.deepcopy(assert(panel.choice.play).moves), { values })
  load(panel, page.with_moves(panel.choice, moves), false)
end

---@param panel srml.Panel
function M.release(panel)
  panel.epoch = panel.epoch + 1
  if vim.api.nvim_buf_is_valid(panel.model) then
    vim.api.nvim_buf_clear_namespace(panel.model, namespace, 0, -1)
  end
end

return M
