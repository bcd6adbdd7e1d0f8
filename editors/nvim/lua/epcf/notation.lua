-- Keeps b:epcf_notation and the comment sign in step with the server, which alone can tell notations apart.
local results = require('epcf.results')

local M = {}

---@class epcf.Notation
---@field notation string
---@field comment string
---@field reason string

---@type table<string, string>
local REASONS = {
  extension = "fixed by the file's extension",
  comment = 'set by a comment at the top of the file',
  setting = 'from a setting',
  detected = "told from the file's text",
  default = 'the default: nothing in the file tells',
}

---@param client vim.lsp.Client
---@param buffer integer
---@param choice? string a notation to change to, or "auto"
---@param on_answer? fun(err?: lsp.ResponseError, answer?: epcf.Notation)
function M.refresh(client, buffer, choice, on_answer)
  local argument = { uri = vim.uri_from_bufnr(buffer), notation = choice }
  client:request('workspace/executeCommand', { command = 'epcf.notation', arguments = { argument } }, function(err, answer)
    if answer and vim.api.nvim_buf_is_loaded(buffer) then
      vim.b[buffer].epcf_chosen_notation = choice or vim.b[buffer].epcf_chosen_notation
      vim.b[buffer].epcf_notation = answer.notation
      if vim.bo[buffer].filetype == 'pcf' then
        require('epcf.buffer').set_comment(buffer, answer.comment)
      end
      vim.cmd.redrawstatus({ bang = true })
    end
    if on_answer then
      on_answer(err, answer)
    end
  end, buffer)
end

---Says which notation is in use and why, after changing it if one is given.
---@param client vim.lsp.Client
---@param buffer integer
---@param choice? string
function M.choose(client, buffer, choice)
  M.refresh(client, buffer, choice, function(err, answer)
    results.report(err)
    if answer then
      results.say(('the notation is %s (%s)'):format(answer.notation, REASONS[answer.reason] or answer.reason))
    end
  end)
end

return M
