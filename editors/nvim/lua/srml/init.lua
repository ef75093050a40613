-- `:Srml`, and what the server says about each model.

local completion = require("srml.completion")
local concepts = require("srml.concepts")
local constants = require("srml.constants")
local examples = require("srml.examples")
local export = require("srml.export")
local force = require("srml.force")
local lenses = require("srml.lenses")
local request = require("srml.request")
local run = require("srml.run")
local simulator = require("srml.simulator")
local statuses = require("srml.status")
local testing = require("srml.testing")

local M = {}

local USAGE = "srml: use :Srml solve, :Srml cancel, :Srml run, :Srml simulate, :Srml const [NAME[=VALUE]], "
  .. ":Srml test [TEST], :Srml concept [CONCEPT], :Srml force [PLAYER,… [FORMULA]], :Srml how, "
  .. ":Srml export FORMAT or :Srml example [NAME]"

---@alias srml.SubjectFinder fun(on_found: fun(subject: srml.Subject))

---The program that the server is started with, if it can be found.
M.program = require("srml.program").path

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  local group = vim.api.nvim_create_augroup(("srml.attached.%d.%d"):format(client.id, buffer), {})
  vim.lsp.inlay_hint.enable(vim.g.srml_hints ~= false and vim.g.srml_hints ~= 0, { bufnr = buffer })
  lenses.attach(client, buffer, group)
  completion.attach(client, buffer, group)
  vim.api.nvim_create_autocmd("LspDetach", {
    group = group,
    buffer = buffer,
    callback = function(event)
      if event.data.client_id == client.id then
        vim.api.nvim_del_augroup_by_id(group)
        statuses.forget(buffer)
      end
    end,
  })
end

---@param status srml.Status
function M.on_status(status)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.uri_from_bufnr(buffer) == status.uri then
      statuses.show(buffer, status)
      run.on_status(buffer, status)
    end
  end
end

---Notes where the cursor is now. The result finds the subject there, or that of the run's split.
---@param buffer integer
---@return srml.SubjectFinder
local function subject_finder(buffer)
  local line = buffer == vim.api.nvim_get_current_buf() and vim.fn.line(".") - 1
  return function(on_found)
    if line then
      lenses.subject_on(buffer, line, on_found)
    else
      on_found(run.subject_shown(buffer))
    end
  end
end

---Solves a model. A fault or a profile has its run shown in place of a report.
---@param buffer integer
---@param options table Those of `srml.solve`.
---@param on_report? fun(report: table)
function M.solve(buffer, options, on_report)
  request(buffer, "srml.solve", options, function(report)
    local faults = vim.tbl_filter(function(diagnostic)
      return diagnostic.code == "out-of-range" or diagnostic.code == "illegal-move"
    end, report.diagnostics)
    if #faults > 0 or options.profile then
      run.open(buffer, function(on_found)
        on_found({ profile = options.profile })
      end)
    elseif on_report then
      on_report(report)
    end
  end)
end

---The simulator takes the place of the run's split, since both mark commands in the model.
---@param buffer integer
function M.simulate(buffer)
  run.close(buffer)
  simulator.open(buffer)
end

---@param report table
local function tell_answers(report)
  local answers = {}
  for _, result in ipairs(vim.list_extend(report.results or {}, report.profiles or {})) do
    answers[#answers + 1] = ("%s: %s"):format(result.query or result.name, result.answer)
  end
  vim.notify("srml: " .. (#answers > 0 and table.concat(answers, ", ") or "the model has errors"))
end

---@class srml.Command
---@field command fun(buffer: integer, argument: string)
---@field candidates? fun(buffer: integer, typed: string): string[] Only if it takes an argument.

---@type table<string, srml.Command>
local commands = {
  solve = {
    command = function(buffer)
      subject_finder(buffer)(function(subject)
        M.solve(buffer, { property = subject.property, profile = subject.profile }, tell_answers)
      end)
    end,
  },
  cancel = {
    command = function(buffer)
      request(buffer, "srml.cancel", {})
    end,
  },
  run = {
    command = function(buffer)
      run.open(buffer, subject_finder(buffer))
    end,
  },
  simulate = { command = M.simulate },
  const = constants,
  concept = concepts,
  force = force,
  how = { command = force.show_how },
  test = testing,
  export = export,
  example = examples,
}

---The current buffer, or the model whose run it shows.
---@return integer
local function current_model()
  return vim.b.srml_model or vim.api.nvim_get_current_buf()
end

---@param line string What follows `:Srml`.
function M.command(line)
  local name, argument = vim.trim(line):match("^(%S*)%s*(.*)$")
  local command = commands[name or ""]
  if not command or (argument ~= "" and not command.candidates) then
    vim.notify(USAGE, vim.log.levels.ERROR)
    return
  end
  command.command(current_model(), argument or "")
end

---@param typed string The word that is being typed.
---@param before string The command line up to the cursor.
---@return string[]
function M.complete(typed, before)
  local words = {}
  local command = commands[before:match("Sr%a*%s+(%a+)%s+%S*$") or ""]
  if command and command.candidates then
    words = command.candidates(current_model(), typed)
  elseif before:find("Sr%a*%s+%S*$") then
    words = { "solve", "cancel", "run", "simulate", "const", "concept", "force", "how", "test", "export", "example" }
  end
  return vim.tbl_filter(function(word)
    return vim.startswith(word, typed)
  end, words)
end

return M
