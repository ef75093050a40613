-- `b:srml_status`: the verdict, behind a spinner while work goes on, or a warning if something is unknown.

local M = {}

local SPINNER = { "⠋", "⠙", "⠸", "⠴", "⠦", "⠇" }
local FRAME_MS = 200

---@class srml.Status
---@field uri string
---@field version integer
---@field state "unsolved"|"solving"|"solved"|"outdated"
---@field title string
---@field reason string? Why something is unknown.

---@type table<integer, srml.Status> The latest status of each model, by buffer.
local statuses = {}
local frame, is_spinning = 1, false

---@param status srml.Status
---@return string
local function text_of(status)
  local sign = status.state == "solving" and SPINNER[frame] or status.reason and "⚠"
  return sign and ("%s %s"):format(sign, status.title) or status.title
end

---Turns the spinners, and comes again for as long as there are any.
local function spin()
  frame, is_spinning = frame % #SPINNER + 1, false
  for buffer, status in pairs(statuses) do
    if status.state == "solving" and vim.api.nvim_buf_is_valid(buffer) then
      vim.b[buffer].srml_status, is_spinning = text_of(status), true
    end
  end
  if is_spinning then
    vim.cmd.redrawstatus({ bang = true })
    vim.defer_fn(spin, FRAME_MS)
  end
end

---@param buffer integer
---@param status srml.Status
function M.show(buffer, status)
  local is_news = status.state == "solved" and vim.tbl_get(statuses, buffer, "state") ~= "solved"
  local text = text_of(status)
  statuses[buffer], vim.b[buffer].srml_status = status, text
  -- The lens stands at the end of a line near the top, which may be out of sight.
  if is_news and buffer == vim.api.nvim_get_current_buf() and vim.fn.mode() == "n" then
    local chunk = { vim.fn.strcharpart(text, 0, vim.v.echospace), status.reason and "WarningMsg" }
    vim.api.nvim_echo({ chunk }, false, {})
  end
  if not is_spinning then
    spin()
  end
  vim.cmd.redrawstatus()
end

---Once the server has left a buffer, nothing is being solved for it.
---@param buffer integer
function M.forget(buffer)
  statuses[buffer], vim.b[buffer].srml_status = nil, nil
end

return M
