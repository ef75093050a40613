-- `:Srml`, and what the server says about each model.

local completion = require("srml.completion")
local constants = require("srml.constants")
local lenses = require("srml.lenses")
local request = require("srml.request")
local run = require("srml.run")

local M = {}

---@class srml.Status
---@field uri string
---@field version integer
---@field state "unsolved"|"solving"|"solved"|"outdated"
---@field title string

---@alias srml.PropertyFinder fun(on_found: fun(property: integer?))

---@type table<integer, string> The latest state of each model, by buffer.
local states = {}

---The program that the server is started with, if it can be found.
---@return string?
function M.program()
  local cmd = (vim.lsp.config --[[@as table]]).srml.cmd
  local path = type(cmd) == "table" and vim.fn.exepath(cmd[1]) or ""
  return path ~= "" and path or nil
end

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
      end
    end,
  })
end

---@param status srml.Status
function M.on_status(status)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.uri_from_bufnr(buffer) == status.uri then
      -- The lens stands at the end of a line near the top, which may be out of sight.
      local is_news = status.state == "solved" and states[buffer] ~= "solved"
      if is_news and buffer == vim.api.nvim_get_current_buf() and vim.fn.mode() == "n" then
        vim.api.nvim_echo({ { vim.fn.strcharpart(status.title, 0, vim.v.echospace) } }, false, {})
      end
      states[buffer], vim.b[buffer].srml_status = status.state, status.title
      run.on_status(buffer, status)
      vim.cmd.redrawstatus()
    end
  end
end

---Notes where the cursor is now. The result finds the property there, or the one in the run's split.
---@param buffer integer
---@return srml.PropertyFinder
local function property_finder(buffer)
  local line = buffer == vim.api.nvim_get_current_buf() and vim.fn.line(".") - 1
  return function(on_found)
    if line then
      lenses.property_on(buffer, line, on_found)
    else
      on_found(run.property_shown(buffer))
    end
  end
end

---Solves a model. If it goes out of range, the run that does so is shown in place of a report.
---@param buffer integer
---@param options table Those of `srml.solve`.
---@param on_report? fun(report: table)
function M.solve(buffer, options, on_report)
  request(buffer, "srml.solve", options, function(report)
    for _, diagnostic in ipairs(report.diagnostics) do
      if diagnostic.code == "out-of-range" then
        return run.open(buffer, function(on_found)
          on_found(nil)
        end)
      end
    end
    if on_report then
      on_report(report)
    end
  end)
end

---@type table<string, fun(buffer: integer, argument: string)>
local commands = {
  solve = function(buffer)
    property_finder(buffer)(function(property)
      M.solve(buffer, { property = property }, function(report)
        local answers = vim.tbl_map(function(result)
          return ("%s: %s"):format(result.query, result.answer)
        end, report.results or {})
        vim.notify("srml: " .. (#answers > 0 and table.concat(answers, ", ") or "the model has errors"))
      end)
    end)
  end,
  const = constants.command,
  cancel = function(buffer)
    request(buffer, "srml.cancel", {})
  end,
  run = function(buffer)
    run.open(buffer, property_finder(buffer))
  end,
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
  if not command or (argument ~= "" and name ~= "const") then
    vim.notify("srml: use :Srml solve, :Srml cancel, :Srml run or :Srml const [NAME[=VALUE]]", vim.log.levels.ERROR)
    return
  end
  command(current_model(), argument or "")
end

---@param typed string The word that is being typed.
---@param before string The command line up to the cursor.
---@return string[]
function M.complete(typed, before)
  local words = {}
  if before:find("Sr%a*%s+const%s+%S*$") then
    words = constants.candidates(current_model())
  elseif before:find("Sr%a*%s+%S*$") then
    words = { "solve", "cancel", "run", "const" }
  end
  return vim.tbl_filter(function(word)
    return vim.startswith(word, typed)
  end, words)
end

return M
