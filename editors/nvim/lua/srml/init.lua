-- `:Srml`, and what the server says about each model.

local request = require("srml.request")
local run = require("srml.run")

local M = {}

---@class srml.Status
---@field uri string
---@field state "unsolved"|"solving"|"solved"|"outdated"
---@field title string

---@type table<integer, string> The latest state of each model, by buffer.
local states = {}

---The program that the server is started with, if it can be found.
---@return string?
function M.program()
  local cmd = (vim.lsp.config --[[@as table]]).srml.cmd
  local path = type(cmd) == "table" and vim.fn.exepath(cmd[1]) or ""
  return path ~= "" and path or nil
end

---@param status srml.Status
function M.on_status(status)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.uri_from_bufnr(buffer) == status.uri then
      -- The lens stands at the end of the first line, which may be out of sight.
      local is_news = status.state == "solved" and states[buffer] ~= "solved"
      if is_news and buffer == vim.api.nvim_get_current_buf() and vim.fn.mode() == "n" then
        vim.api.nvim_echo({ { vim.fn.strcharpart(status.title, 0, vim.v.echospace) } }, false, {})
      end
      states[buffer], vim.b[buffer].srml_status = status.state, status.title
      run.on_status(buffer, status.state)
      vim.cmd.redrawstatus()
    end
  end
end

---The number of the property on the cursor's line, if there is one.
---@param buffer integer
---@return integer?
local function property_under_cursor(buffer)
  if buffer ~= vim.api.nvim_get_current_buf() then
    return nil
  end
  for _, lens in ipairs(vim.lsp.codelens.get(buffer)) do
    if lens.range.start.line == vim.fn.line(".") - 1 and lens.command and lens.command.arguments then
      local argument = lens.command.arguments[1] --[[@as { property: integer? }]]
      if argument.property then
        return argument.property
      end
    end
  end
end

---@type table<string, fun(buffer: integer)>
local commands = {
  solve = function(buffer)
    request(buffer, "srml.solve", { property = property_under_cursor(buffer) }, function(report)
      local answers = vim.tbl_map(function(result)
        return ("%s: %s"):format(result.query, result.answer)
      end, report.results)
      vim.notify("srml: " .. (#answers > 0 and table.concat(answers, ", ") or "the model has errors"))
    end)
  end,
  cancel = function(buffer)
    request(buffer, "srml.cancel", {})
  end,
  run = function(buffer)
    run.open(buffer, property_under_cursor(buffer))
  end,
}

---@param name string
function M.command(name)
  local command = commands[vim.trim(name)]
  if not command then
    vim.notify("srml: use :Srml solve, :Srml cancel or :Srml run", vim.log.levels.ERROR)
    return
  end
  command(vim.b.srml_model or vim.api.nvim_get_current_buf())
end

return M
