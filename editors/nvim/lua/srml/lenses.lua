-- Keeping lenses current. Neovim 0.12 does that once asked to, while 0.11 leaves it to plugins.

local subject_of = require("srml.subject_of")
local without_nulls = require("srml.without_nulls")

local M = {}

---@type fun(enable: boolean, filter: { bufnr: integer })?
local enable = (vim.lsp.codelens --[[@as table]]).enable
---@type fun(filter: { bufnr: integer }): boolean
local is_enabled = (vim.lsp.codelens --[[@as table]]).is_enabled

---@param client vim.lsp.Client
---@param buffer integer
---@param handler lsp.Handler
local function fetch(client, buffer, handler)
  local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  client:request("textDocument/codeLens", params, handler, buffer)
end

---@param client vim.lsp.Client
---@param buffer integer
local function redraw(client, buffer)
  -- `vim.lsp.codelens.refresh` does nothing while an earlier request is out, and would miss answers.
  fetch(client, buffer, vim.lsp.codelens.on_codelens)
end

---@param client vim.lsp.Client
---@param buffer integer
---@param group integer The group for autocommands, which is cleared when the server detaches.
function M.attach(client, buffer, group)
  if enable then
    return enable(true, { bufnr = buffer })
  end
  redraw(client, buffer)
  -- An edit wipes the lens off its line, and the server asks for new ones only if an answer changes.
  vim.api.nvim_create_autocmd({ "TextChanged", "TextChangedI" }, {
    group = group,
    buffer = buffer,
    callback = function()
      redraw(client, buffer)
    end,
  })
end

---Neovim 0.12.2 keeps the timer of the last edit after it has fired, and then ignores every request to
---refresh. Only its private state can be told to drop the timer, so this tells whether that worked.
---@param buffer integer
---@return boolean
local function drop_timer(buffer)
  return (
    pcall(function()
      (vim.lsp --[[@as table]])._capability.all.codelens.active[buffer]:reset_timer()
    end)
  )
end

---Handles the server's request to fetch the lenses again.
---@param error lsp.ResponseError?
---@param params any
---@param context lsp.HandlerContext
---@return any
function M.on_refresh(error, params, context)
  local builtin = vim.lsp.handlers["workspace/codeLens/refresh"] --[[@as lsp.Handler?]]
  local client = vim.lsp.get_client_by_id(context.client_id)
  if not client then
    return vim.NIL
  end
  for buffer in pairs(client.attached_buffers) do
    if not enable then
      redraw(client, buffer)
    elseif is_enabled({ bufnr = buffer }) and not (builtin and drop_timer(buffer)) then
      -- A change from off to on makes Neovim ask too, but the lines jump meanwhile.
      enable(false, { bufnr = buffer })
      enable(true, { bufnr = buffer })
    end
  end
  if enable and builtin then
    builtin(error, params, context)
  end
  return vim.NIL
end

---Finds the subject on a line. The server is asked, since the lenses that Neovim
---holds may be from before an edit.
---@param buffer integer
---@param line integer Counted from 0.
---@param on_found fun(subject: srml.Subject)
function M.subject_on(buffer, line, on_found)
  local client = vim.lsp.get_clients({ name = "srml", bufnr = buffer })[1]
  if not client then
    return on_found({})
  end
  fetch(client, buffer, function(_, lenses)
    if not vim.api.nvim_buf_is_loaded(buffer) then
      return
    end
    for _, lens in ipairs(without_nulls(lenses) or {}) do
      local argument = vim.tbl_get(lens, "command", "arguments", 1) or {}
      local data = lens.data or {}
      local has_subject = data.kind == "property" or data.kind == "profile" or data.kind == "assertion"
      if has_subject and data.firstLine <= line and line <= data.lastLine then
        return on_found(subject_of(argument))
      end
    end
    on_found({})
  end)
end

return M
