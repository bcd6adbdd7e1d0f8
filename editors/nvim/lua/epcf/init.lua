-- The plugin's public functions. See :help epcf.
local M = {}

---Merges settings into those in force. A running server takes them at once.
---@param settings? table
function M.setup(settings)
  vim.validate('settings', settings, 'table', true)
  if settings and next(settings) then
    require('epcf.server').configure(settings)
  end
end

---The notation of a buffer, or nil until the server has said. It never waits, so a status line may call it.
---@param buffer? integer the current one by default
---@return string?
function M.notation(buffer)
  return vim.b[buffer or 0].epcf_notation
end

return M
