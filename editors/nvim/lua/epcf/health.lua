-- :checkhealth epcf
local M = {}

local VERSION_MS = 5000

local function check_binary()
  local server = require('epcf.server')
  local binary, problem = server.find()
  if not binary then
    return vim.health.error(assert(problem), server.HOW_TO_INSTALL)
  end
  local started, process = pcall(vim.system, { binary, '--version' }, { text = true })
  local version = started and (process:wait(VERSION_MS).stdout or ''):match('^epcf %S+')
  if version then
    vim.health.ok(('%s, at %s'):format(version, binary))
  else
    vim.health.error(binary .. ' does not answer --version as epcf does.', server.HOW_TO_INSTALL)
  end
end

local function check_client()
  local client = require('epcf.server').client()
  if not vim.g.loaded_epcf then
    vim.health.error('plugin/epcf.lua has not been loaded.', "Check 'loadplugins', or run :packadd epcf.")
  elseif client then
    vim.health.ok(('The server is running. Buffers attached: %d'):format(vim.tbl_count(client.attached_buffers)))
  else
    vim.health.info('The server is not running. It starts with the first .epcf, .eam, .pcf or .fd4 file.')
  end
  vim.health.info('Log: ' .. vim.lsp.log.get_filename())
end

function M.check()
  vim.health.start('epcf')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('The plugin needs Neovim 0.11 or later.')
  end
  check_binary()
  check_client()
end

return M
