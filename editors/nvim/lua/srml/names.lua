-- A server knows a buffer only by its name, so each model needs one, and a change of it must be told.

local M = {}

local PREFIX = "untitled://srml/"
local group = vim.api.nvim_create_augroup("srml.names", {})

---@param buffer integer
---@return boolean
function M.is_untitled(buffer)
  local name = vim.api.nvim_buf_get_name(buffer)
  return name == "" or vim.startswith(name, PREFIX)
end

---Closes a buffer in its servers, which must happen while it has the name that they know.
---@param buffer integer
---@return vim.lsp.Client[]
local function detach(buffer)
  local clients = vim.lsp.get_clients({ bufnr = buffer })
  for _, client in ipairs(clients) do
    vim.lsp.buf_detach_client(buffer, client.id)
  end
  return clients
end

---Writes an untitled model as Neovim writes a buffer with no name: the file's name becomes its own.
---@param buffer integer
---@param file string
local function write(buffer, file)
  if vim.startswith(file, PREFIX) then
    return vim.api.nvim_echo({ { "E32: No file name" } }, true, { err = true })
  end
  local command = ("keepalt saveas%s %s %s"):format(
    vim.v.cmdbang == 1 and "!" or "",
    vim.v.cmdarg,
    vim.fn.fnameescape(file)
  )
  vim.api.nvim_buf_call(buffer, function()
    vim.cmd(command)
  end)
end

---@param buffer integer
---@param clients vim.lsp.Client[] They are attached once the buffer has a name.
local function settle(buffer, clients)
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  local name = vim.api.nvim_buf_get_name(buffer)
  if name == "" then
    vim.api.nvim_buf_set_name(buffer, PREFIX .. buffer)
  else
    -- Neovim keeps a buffer's former name as another buffer, and this one names no file.
    for _, other in ipairs(vim.api.nvim_list_bufs()) do
      if other ~= buffer and vim.api.nvim_buf_get_name(other) == PREFIX .. buffer then
        vim.api.nvim_buf_delete(other, { force = true })
      end
    end
  end
  for _, client in ipairs(clients) do
    vim.lsp.buf_attach_client(buffer, client.id)
  end

  ---@param event string
  ---@param callback fun(event: vim.api.keyset.create_autocmd.callback_args)
  local function on(event, callback)
    vim.api.nvim_create_autocmd(event, { group = group, buffer = buffer, nested = true, callback = callback })
  end
  ---@type vim.lsp.Client[]
  local detached = {}
  local function resume()
    local pending = detached
    detached = {}
    settle(buffer, pending)
  end
  on("BufFilePre", function()
    vim.list_extend(detached, detach(buffer))
    -- A rename that is refused raises no `BufFilePost`.
    vim.schedule(function()
      if #detached > 0 and vim.api.nvim_buf_is_loaded(buffer) then
        resume()
      end
    end)
  end)
  on("BufFilePost", resume)
  if M.is_untitled(buffer) then
    on("BufWriteCmd", function(event)
      write(buffer, event.match)
    end)
  end
end

---Gives a model a name if it has none, and follows its renames.
---@param buffer integer
function M.watch(buffer)
  if vim.bo[buffer].buftype == "" then
    settle(buffer, vim.api.nvim_buf_get_name(buffer) == "" and detach(buffer) or {})
  end
end

return M
