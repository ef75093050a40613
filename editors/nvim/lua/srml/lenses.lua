-- Keeping lenses current, which Neovim 0.11 leaves to plugins.

local M = {}

---@param client_id integer
function M.refresh(client_id)
  local client = vim.lsp.get_client_by_id(client_id)
  if not client then
    return
  end
  for buffer in pairs(client.attached_buffers) do
    -- `vim.lsp.codelens.refresh` does nothing while an earlier request is out, and would miss answers.
    local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
    client:request("textDocument/codeLens", params, vim.lsp.codelens.on_codelens, buffer)
  end
end

return M
