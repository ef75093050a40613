---@type vim.lsp.Config
return {
  cmd = { "srml", "lsp" },
  filetypes = { "srml" },
  root_markers = { ".git" },
  capabilities = {
    workspace = { codeLens = { refreshSupport = true } },
    experimental = { srmlStatus = true },
  },
  handlers = {
    ["workspace/codeLens/refresh"] = function(_, _, context)
      require("srml.lenses").refresh(context.client_id)
      return vim.NIL
    end,
    ["srml/status"] = function(_, status)
      require("srml").on_status(status)
    end,
  },
}
