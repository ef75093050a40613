---@type vim.lsp.Config
return {
  cmd = { "srml", "lsp" },
  filetypes = { "srml" },
  root_markers = { ".git" },
  -- An untitled model lies in no folder, so it takes the working directory's project.
  root_dir = function(buffer, on_root)
    local start = require("srml.names").is_untitled(buffer) and vim.fn.getcwd() or buffer
    on_root(vim.fs.root(start, (vim.lsp.config --[[@as table]]).srml.root_markers))
  end,
  capabilities = {
    workspace = { codeLens = { refreshSupport = true } },
    experimental = { srmlStatus = true },
  },
  -- Lenses and code actions send these, and the run's split has to follow what they do.
  commands = {
    ["srml.solve"] = function(command, context)
      require("srml").solve(context.bufnr, vim.tbl_get(command, "arguments", 1))
    end,
    ["srml.test"] = function(command, context)
      require("srml.testing").run(context.bufnr, vim.tbl_get(command, "arguments", 1, "only"))
    end,
    ["srml.view"] = function(command, context)
      require("srml.run").open(context.bufnr, function(on_found)
        on_found({ assertion = vim.tbl_get(command, "arguments", 1, "assertion") })
      end)
    end,
    ["srml.simulate"] = function(_, context)
      require("srml").simulate(context.bufnr)
    end,
    ["srml.setConstant"] = function(command, context)
      local argument = require("srml.without_nulls")(vim.tbl_get(command, "arguments", 1))
      require("srml.constants").set(context.bufnr, argument.name, argument.value)
    end,
    ["srml.setConcept"] = function(command, context)
      local argument = require("srml.without_nulls")(vim.tbl_get(command, "arguments", 1))
      require("srml.concepts").set(context.bufnr, argument.concept)
    end,
  },
  handlers = {
    ["workspace/codeLens/refresh"] = function(error, params, context)
      return require("srml.lenses").on_refresh(error, params, context)
    end,
    ["srml/status"] = function(_, status)
      require("srml").on_status(require("srml.without_nulls")(status))
    end,
  },
}
