local M = {}

function M.check()
  vim.health.start("srml")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("Neovim 0.11 or later is needed")
  end
  local program = require("srml").program()
  if not program then
    return vim.health.error("The program `srml` was not found", { "Put it on PATH, or see :help srml-settings" })
  end
  local result = vim.system({ program, "--version" }, { text = true }):wait()
  if result.code == 0 then
    vim.health.ok(("%s at %s"):format(vim.trim(result.stdout or ""), program))
  else
    vim.health.error(("%s does not run: %s"):format(program, result.stderr))
  end
  if #vim.lsp.get_clients({ name = "srml" }) > 0 then
    vim.health.ok("The server is running")
  else
    vim.health.info("The server starts when a .srml or .rml file is opened")
  end
end

return M
