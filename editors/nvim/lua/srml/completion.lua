-- Neovim's own completion menu and signature help, opened while one types.

local M = {}

---Plugins that bring a menu of their own, by the Lua module or the variable that each sets up.
local RIVAL_MODULES = { "blink.cmp", "cmp", "coq", "mini.completion" }
local RIVAL_VARIABLES = { "asyncomplete_loaded", "did_coc_loaded", "loaded_deoplete", "loaded_youcompleteme" }

---@return boolean
local function has_rival()
  for _, name in ipairs(RIVAL_MODULES) do
    if package.loaded[name] then
      return true
    end
  end
  for _, name in ipairs(RIVAL_VARIABLES) do
    if vim.g[name] then
      return true
    end
  end
  return vim.fn.exists("#ddc") == 1
end

---@return boolean
local function opens_by_itself()
  local has_builtin = vim.fn.exists("+autocomplete") == 1 and vim.fn.eval("&autocomplete") == 1
  return vim.g.srml_autocomplete ~= false and vim.g.srml_autocomplete ~= 0 and not has_builtin
end

---The text that the menu inserts, and narrows itself by. Neovim would cut `x' := ` at the space, and
---know the snippet `never` as `G`.
---@param item lsp.CompletionItem
---@return table
local function convert(item)
  local is_snippet = item.insertTextFormat == vim.lsp.protocol.InsertTextFormat.Snippet
  return { word = not is_snippet and vim.tbl_get(item, "textEdit", "newText") or item.label }
end

---By default a menu inserts its first item, which would garble the word that is being typed.
local function forbid_inserting()
  local flags = vim.tbl_filter(function(flag)
    return not vim.list_contains({ "", "longest", "preinsert", "menuone", "noselect" }, flag)
  end, vim.split(vim.o.completeopt, ","))
  vim.bo.completeopt = table.concat(vim.list_extend(flags, { "menuone", "noselect" }), ",")
end

---@param buffer integer
local function offer_help(buffer)
  if vim.api.nvim_get_current_buf() ~= buffer or vim.fn.mode() ~= "i" or vim.fn.pumvisible() == 1 then
    return
  end
  local before = vim.api.nvim_get_current_line():sub(1, vim.fn.col(".") - 1)
  if before:find("[%w_]$") then
    forbid_inserting()
    vim.lsp.completion.get()
  elseif before:find("[%w_]%($") or before:find("%(.*, ?$") then
    vim.lsp.buf.signature_help({ silent = true, focusable = false })
  end
end

---@param client vim.lsp.Client
---@param buffer integer
---@param group integer The group for autocommands, which is cleared when the server detaches.
function M.attach(client, buffer, group)
  local is_enabled = false
  -- This waits for Insert mode, since that is when many completion plugins are loaded.
  vim.api.nvim_create_autocmd({ "InsertEnter", "InsertCharPre" }, {
    group = group,
    buffer = buffer,
    callback = function(event)
      if has_rival() then
        return
      end
      if not is_enabled then
        -- The server has no trigger characters, so `autotrigger` only refills a list that was cut short.
        vim.lsp.completion.enable(true, client.id, buffer, { autotrigger = true, convert = convert })
        is_enabled = true
      end
      if event.event == "InsertCharPre" and opens_by_itself() and vim.fn.reg_executing() == "" then
        vim.schedule(function()
          offer_help(buffer)
        end)
      end
    end,
  })
  -- Neovim would go on waiting for the answers of a server that is gone.
  vim.api.nvim_create_autocmd("LspDetach", {
    group = group,
    buffer = buffer,
    callback = function(event)
      if is_enabled and event.data.client_id == client.id then
        vim.lsp.completion.enable(false, client.id, buffer)
      end
    end,
  })
end

return M
