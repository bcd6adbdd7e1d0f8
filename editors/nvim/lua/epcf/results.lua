-- Shows what the server sends: messages, progress and listings.
local M = {}

---@type table<integer, integer>
local LEVELS = { vim.log.levels.ERROR, vim.log.levels.WARN, vim.log.levels.INFO }

---@param message string
---@param level? integer
function M.say(message, level)
  vim.notify('epcf: ' .. message, level or vim.log.levels.INFO)
end

---@param err? lsp.ResponseError
function M.report(err)
  if err and err.code ~= vim.lsp.protocol.ErrorCodes.RequestCancelled then
    M.say(err.message, vim.log.levels.ERROR)
  end
end

---Neovim's own handler adds a line break, and with it a "Press ENTER" prompt.
---@param params lsp.ShowMessageParams
function M.show_message(_, params)
  M.say(params.message, LEVELS[params.type] or vim.log.levels.DEBUG)
end

---@param progress {kind: string, title?: string, message?: string}
function M.show_progress(progress)
  if progress.kind ~= 'end' then
    local line = ('epcf: %s %s (:Epcf cancel stops it)'):format(progress.title or '', progress.message or '')
    vim.api.nvim_echo({ { vim.fn.strcharpart(line, 0, vim.v.echospace) } }, false, {})
  end
end

---The window that still shows the last listing, unless that is where the user is working.
---@return integer?
local function listing_window()
  for _, window in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
    local buffer = vim.api.nvim_win_get_buf(window)
    if window ~= vim.api.nvim_get_current_win() and vim.b[buffer].epcf_listing and not vim.bo[buffer].modified then
      return window
    end
  end
end

---Neovim's own handler would open a listing over its source.
---@param params lsp.ShowDocumentParams
---@param context lsp.HandlerContext
---@return lsp.ShowDocumentResult
function M.show_document(err, params, context)
  if params.external then
    return vim.lsp.handlers['window/showDocument'](err, params, context)
  end
  local buffer = vim.uri_to_bufnr(params.uri)
  vim.bo[buffer].swapfile = false
  -- A listing quotes the user's text, which must not pass for a modeline.
  vim.bo[buffer].modeline = false
  vim.b[buffer].epcf_listing = true
  local window = listing_window()
  if window then
    vim.api.nvim_win_set_buf(window, buffer)
  else
    window = vim.api.nvim_open_win(buffer, false, { split = 'right' })
  end
  vim.bo[buffer].bufhidden = 'wipe'
  -- Machines are long lines that read well wrapped. Traces and trees are laid out in columns.
  vim.wo[window][0].wrap = vim.bo[buffer].filetype ~= 'text'
  vim.wo[window][0].linebreak = true
  if params.takeFocus then
    vim.api.nvim_set_current_win(window)
  end
  return { success = true }
end

return M
