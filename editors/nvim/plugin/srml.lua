if vim.g.loaded_srml then
  return
end
vim.g.loaded_srml = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("srml needs Neovim 0.11 or later", vim.log.levels.ERROR)
  return
end

vim.lsp.enable("srml")

local group = vim.api.nvim_create_augroup("srml", {})

vim.api.nvim_create_autocmd("LspAttach", {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "srml" then
      require("srml").attach(client, event.buf)
    end
  end,
})

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = "srml",
  nested = true,
  callback = function(event)
    require("srml.names").watch(event.buf)
  end,
})

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = "srml",
  once = true,
  callback = function()
    if not require("srml").program() then
      vim.notify("srml: the program is not on PATH; see :checkhealth srml", vim.log.levels.WARN)
    end
  end,
})

-- While it quits, Neovim drops its own handler of SIGPIPE and may still write to a server that has
-- ended. It would then die with status 141, most often after `:wq`.
vim.api.nvim_create_autocmd("VimLeavePre", {
  group = group,
  callback = function()
    if vim.fn.has("unix") == 1 and #vim.lsp.get_clients({ name = "srml" }) > 0 then
      (vim.uv --[[@as table]]).new_signal():start("sigpipe", function() end)
    end
  end,
})

vim.api.nvim_create_user_command("Srml", function(command)
  require("srml").command(command.args)
end, {
  nargs = "+",
  desc = "Solve, test or simulate the model, show the run, try a constant or a concept, or ask who can force what",
  complete = function(typed, line, cursor)
    return require("srml").complete(typed, line:sub(1, cursor))
  end,
})
