-- Makes Neovim 0.11 differ in the ways of 0.12 that matter here. Load it with `--cmd "luafile …"`.
-- luacheck: ignore 122

-- A null in an object arrives as `vim.NIL`.
local decode = vim.json.decode
vim.json.decode = function(text)
  local message = decode(text)
  -- Neovim reads the envelope itself, and 0.11 expects no nulls there.
  for key, value in pairs(message) do
    if value == vim.NIL then
      message[key] = nil
    end
  end
  return message
end

-- Lenses are fetched only for buffers in which they are enabled, and then after every change.
local codelens = vim.lsp.codelens
local save, display, get, clear = codelens.save, codelens.display, codelens.get, codelens.clear
local is_on_everywhere, enabled = false, {}

local function fetch(buffer)
  local is_on = enabled[buffer] or (enabled[buffer] == nil and is_on_everywhere)
  for _, client in ipairs(is_on and vim.lsp.get_clients({ bufnr = buffer }) or {}) do
    local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
    client:request("textDocument/codeLens", params, function(error, lenses)
      if not error then
        save(lenses, buffer, client.id)
        display(lenses, buffer, client.id)
      end
    end, buffer)
  end
end

function codelens.enable(is_on, filter)
  if not filter then
    is_on_everywhere = is_on ~= false
  end
  for _, buffer in ipairs(filter and { filter.bufnr } or vim.api.nvim_list_bufs()) do
    local was_on = enabled[buffer]
    enabled[buffer] = is_on ~= false
    if is_on == false then
      clear(nil, buffer)
    elseif not was_on then
      fetch(buffer)
    end
  end
end

function codelens.get(filter)
  assert(type(filter) == "table", "vim.lsp.codelens.get(bufnr) is deprecated")
  return vim.tbl_map(function(lens)
    return { lens = lens }
  end, get(filter.bufnr))
end

function codelens.refresh()
  -- Running a lens calls this in 0.11, which is not the fault of the code under test.
  assert(debug.getinfo(2, "S").source:find("vim/lsp/codelens"), "vim.lsp.codelens.refresh is deprecated")
end

function codelens.on_codelens() end

local function fetch_all()
  vim.tbl_map(fetch, vim.api.nvim_list_bufs())
end

vim.api.nvim_create_autocmd({ "LspAttach", "LspNotify" }, { callback = fetch_all })

vim.lsp.config("*", { capabilities = { workspace = { codeLens = { refreshSupport = true } } } })
vim.lsp.handlers["workspace/codeLens/refresh"] = function()
  fetch_all()
  return vim.NIL
end
