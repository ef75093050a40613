-- The run in a split. The step under the cursor has its commands highlighted in the model.

local request = require("srml.request")

local M = {}

local namespace = vim.api.nvim_create_namespace("srml.run")
local TYPING_PAUSE_MS = 300
local MOST_LINES = 20

---@class srml.Panel
---@field model integer
---@field buffer integer
---@field property integer?
---@field commands table<integer, lsp.Range[]> By line of the panel; empty after an edit.
---@field fault lsp.Range? The expression that goes out of range; nil after an edit.
---@field epoch integer Counts requests and edits, so that a late reply is dropped.
---@field is_outdated boolean
---@field is_solving boolean More answers may come.
---@field version integer? The version of the model's text that is shown.

---@type table<integer, srml.Panel> By the model's buffer.
local panels = {}

---@param panel srml.Panel
---@param first integer
---@param last integer
---@param lines string[]
local function set_lines(panel, first, last, lines)
  vim.bo[panel.buffer].modifiable = true
  vim.api.nvim_buf_set_lines(panel.buffer, first, last, false, lines)
  vim.bo[panel.buffer].modifiable = false
end

---@param panel srml.Panel
local function highlight(panel)
  vim.api.nvim_buf_clear_namespace(panel.model, namespace, 0, -1)
  local window = vim.fn.bufwinid(panel.buffer)
  local client = vim.lsp.get_clients({ name = "srml", bufnr = panel.model })[1]
  if not client or window == -1 then
    return
  end
  local line = vim.fn.line(".", window)
  local encoding = client.offset_encoding --[[@as "utf-8"|"utf-16"]]
  ---@param position lsp.Position
  local function column(position)
    local text = vim.api.nvim_buf_get_lines(panel.model, position.line, position.line + 1, false)[1] or ""
    return vim.str_byteindex(text, encoding, position.character, false)
  end
  ---@param range lsp.Range
  ---@param group string
  local function mark(range, group)
    local extent = { end_row = range["end"].line, end_col = column(range["end"]), hl_group = group }
    vim.api.nvim_buf_set_extmark(panel.model, namespace, range.start.line, column(range.start), extent)
  end
  local ranges = panel.commands[line] or {}
  for _, range in ipairs(ranges) do
    mark(range, "SrmlCommand")
  end
  if panel.fault then
    mark(panel.fault, "SrmlFault")
  end
  -- The last step and the lines that tell of the fault lead to its expression.
  local is_midway = panel.commands[line] and panel.commands[line + 1]
  local target = not is_midway and panel.fault or ranges[1]
  local model_window = vim.fn.bufwinid(panel.model)
  if target and model_window ~= -1 and model_window ~= vim.api.nvim_get_current_win() then
    vim.api.nvim_win_set_cursor(model_window, { target.start.line + 1, column(target.start) })
  end
end

---The highlights, and those of any reply on its way, are for text that may have moved.
---@param panel srml.Panel
local function forget_positions(panel)
  panel.epoch, panel.commands, panel.fault = panel.epoch + 1, {}, nil
  highlight(panel)
end

---@param panel srml.Panel
local function outdate(panel)
  forget_positions(panel)
  if not panel.is_outdated then
    panel.is_outdated = true
    set_lines(panel, 0, 1, { "Outdated: the model has changed. Save it, or run :Srml solve." })
  end
end

---Breaks a sentence into lines, since the split does not wrap its tables.
---@param text string
---@param width integer
---@return string[]
local function wrap(text, width)
  local lines = {}
  for word in text:gmatch("%S+") do
    if #lines > 0 and vim.fn.strdisplaywidth(lines[#lines] .. " " .. word) <= width then
      lines[#lines] = lines[#lines] .. " " .. word
    else
      lines[#lines + 1] = word
    end
  end
  return lines
end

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
    lines = { ("%s: %s"):format(question.headline, question.formula), table.concat(verdicts, " · ") }
  end
  return vim.list_extend(lines, wrap(view.explanation or "", width))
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

---@param panel srml.Panel
---@param view table The result of `srml.view`.
local function show(panel, view)
  local window = vim.fn.bufwinid(panel.buffer)
  local lines = heading(view, window ~= -1 and vim.api.nvim_win_get_width(window) or vim.o.columns)
  panel.commands, panel.is_outdated, panel.version = {}, false, view.documentVersion
  panel.fault = view.fault
  for _, run in ipairs(view.runs) do
    vim.list_extend(lines, { "", run.title .. ":" })
    for step, commands in ipairs(run.commands) do
      -- The table starts with one line of headings.
      panel.commands[#lines + 1 + step] = command_ranges(view.modules, step == 1 and "init" or "update", commands)
    end
    vim.list_extend(lines, run.table)
  end
  set_lines(panel, 0, -1, lines)
  if window ~= -1 then
    vim.api.nvim_win_set_height(window, math.min(#lines, MOST_LINES, math.floor(vim.o.lines / 2)))
    if not panel.commands[vim.api.nvim_win_get_cursor(window)[1]] and next(panel.commands) then
      -- A run that goes out of range is read from its end.
      local line = panel.fault and #lines or vim.fn.min(vim.tbl_keys(panel.commands))
      vim.api.nvim_win_set_cursor(window, { math.floor(line), 0 })
      -- The cursor may have scrolled the heading away while the split was small.
      vim.api.nvim_win_call(window, function()
        vim.fn.winrestview({ topline = 1 })
      end)
    end
  end
  highlight(panel)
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
---@param cached boolean Only if the server has a current answer.
local function load(panel, cached)
  panel.epoch = panel.epoch + 1
  local epoch = panel.epoch
  ---@param error lsp.ResponseError
  local function on_error(error)
    if epoch ~= panel.epoch then
      return
    elseif cached and panel.property and error.code == vim.lsp.protocol.ErrorCodes.InvalidParams then
      -- The property that was shown has been deleted.
      panel.property = nil
      load(panel, true)
    elseif cached then
      outdate(panel)
    else
      set_lines(panel, 0, -1, { "Not available: " .. error.message })
    end
  end
  ---@param query string?
  ---@param on_view fun(view: table)
  local function fetch(query, on_view)
    request(panel.model, "srml.view", { query = query, property = panel.property, cached = cached }, function(view)
      if epoch == panel.epoch then
        on_view(view)
      end
    end, on_error)
  end
  fetch(nil, function(view)
    if not understates(view) then
      return show(panel, view)
    end
    fetch("e-nash", function(stronger)
      vim.list_extend(stronger.runs, view.runs)
      show(panel, stronger)
    end)
  end)
end

---@param model integer
---@return srml.Panel
local function create(model)
  local buffer = vim.api.nvim_create_buf(false, true)
  ---@type srml.Panel
  local panel = { model = model, buffer = buffer, commands = {}, epoch = 0, is_outdated = false, is_solving = false }
  vim.api.nvim_buf_set_name(buffer, ("srml-run://%d/%s"):format(model, vim.fs.basename(vim.fn.bufname(model))))
  vim.b[buffer].srml_model = model
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].filetype = "srmlrun"
  vim.api.nvim_set_hl(0, "SrmlCommand", { link = "Visual", default = true })
  vim.api.nvim_set_hl(0, "SrmlFault", { link = "ErrorMsg", default = true })
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer, desc = "Close the run" })

  local group = vim.api.nvim_create_augroup("srml.run." .. buffer, {})
  ---@param events string|string[]
  ---@param target integer
  ---@param callback fun()
  local function on(events, target, callback)
    vim.api.nvim_create_autocmd(events, { group = group, buffer = target, callback = callback })
  end
  on("CursorMoved", buffer, function()
    highlight(panel)
  end)
  on({ "TextChanged", "TextChangedI", "TextChangedP" }, model, function()
    -- Only the server knows whether the meaning has changed, and its status says so at once.
    forget_positions(panel)
    local epoch = panel.epoch
    vim.defer_fn(function()
      if epoch == panel.epoch then
        load(panel, true)
      end
    end, TYPING_PAUSE_MS)
  end)
  on(
    "BufUnload",
    model,
    vim.schedule_wrap(function()
      if vim.api.nvim_buf_is_valid(buffer) then
        vim.api.nvim_buf_delete(buffer, {})
      end
    end)
  )
  on("BufWipeout", buffer, function()
    panels[model], panel.epoch = nil, panel.epoch + 1
    vim.api.nvim_del_augroup_by_id(group)
    if vim.api.nvim_buf_is_valid(model) then
      vim.api.nvim_buf_clear_namespace(model, namespace, 0, -1)
    end
  end)
  return panel
end

---@param model integer
---@return integer?
function M.property_shown(model)
  return panels[model] and panels[model].property
end

---@param model integer
---@param find_property srml.PropertyFinder
function M.open(model, find_property)
  local panel = panels[model] or create(model)
  panels[model] = panel
  if vim.fn.win_gotoid(vim.fn.bufwinid(panel.buffer)) == 0 then
    local window = vim.api.nvim_open_win(panel.buffer, true, { split = "below", height = 6 })
    for option, value in pairs({ wrap = false, cursorline = true, number = false, relativenumber = false }) do
      vim.wo[window][0][option] = value
    end
  end
  forget_positions(panel)
  panel.version, panel.is_outdated = nil, false
  set_lines(panel, 0, -1, { "Solving…" })
  find_property(function(property)
    if panels[model] == panel then
      panel.property = property
      load(panel, false)
    end
  end)
end

---The game changes while the text does not, so the versions in a status cannot tell of it.
---@param model integer
function M.on_override(model)
  local panel = panels[model]
  if not panel then
    return
  end
  outdate(panel)
  load(panel, true)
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
      load(panel, true)
    end
  -- A run can be current while its text is still being solved, since answers come one by one.
  elseif panel.version and not (panel.is_solving and status.version == panel.version) then
    outdate(panel)
  end
end

return M
