-- `:Srml test`: running a model's tests, and listing what does not hold in the quickfix list.

local await = require("srml.await")
local request = require("srml.request")

local M = {}

local VERDICTS = { no = "fails", unknown = "is unknown", error = "has an error" }

---@class srml.AssertionResult
---@field test string
---@field label string?
---@field line integer Counted from 1.
---@field bindings table<string, any>
---@field answer "yes"|"no"|"unknown"|"error"
---@field reason string?
---@field found string?

---@param result srml.AssertionResult
---@return string
local function describe(result)
  local values = {}
  for name, value in vim.spairs(result.bindings) do
    values[#values + 1] = ("%s = %s"):format(name, value)
  end
  local name = result.test .. (result.label and (" [%s]"):format(result.label) or "")
  local instance = #values > 0 and " for " .. table.concat(values, ", ") or ""
  return ("%s %s%s: %s"):format(name, VERDICTS[result.answer], instance, result.found or result.reason or "")
end

---@param buffer integer
---@param report { tests: srml.AssertionResult[]? }
local function tell(buffer, report)
  if not report.tests or #report.tests == 0 then
    return vim.notify("srml: no assertion was decided, since the model has errors or no tests", vim.log.levels.WARN)
  end
  local items = {}
  for _, result in ipairs(report.tests) do
    if result.answer ~= "yes" then
      local kind = result.answer == "unknown" and "W" or "E"
      items[#items + 1] = { bufnr = buffer, lnum = result.line, type = kind, text = describe(result) }
    end
  end
  vim.fn.setqflist({}, " ", { title = "SRML tests", items = items })
  local window = vim.api.nvim_get_current_win()
  vim.cmd("botright cwindow")
  pcall(vim.api.nvim_set_current_win, window)
  vim.notify(("srml: %d of %d assertions hold"):format(#report.tests - #items, #report.tests))
end

---@param buffer integer
---@param only string[]? The names of some tests. Without it, all are run.
function M.run(buffer, only)
  request(buffer, "srml.test", { only = only }, function(report)
    if vim.api.nvim_buf_is_valid(buffer) then
      tell(buffer, report)
    end
  end)
end

---@param buffer integer
---@param argument string
function M.command(buffer, argument)
  M.run(buffer, argument ~= "" and { argument } or nil)
end

---@param buffer integer
---@return string[]
function M.candidates(buffer)
  return vim.tbl_map(function(test)
    return test.name
  end, await(buffer, "srml.listTests") or {})
end

return M
