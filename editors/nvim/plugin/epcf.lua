if vim.g.loaded_epcf then
  return
end
vim.g.loaded_epcf = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('epcf: the plugin needs Neovim 0.11 or later.', vim.log.levels.WARN)
  return
end

vim.api.nvim_create_user_command('Epcf', function(call)
  require('epcf.command').run(call)
end, {
  desc = 'Translate, run, trace or derive the term at the cursor or in the range',
  nargs = '*',
  range = true,
  bar = true,
  complete = function(lead, line, column)
    return require('epcf.command').complete(lead, line:sub(1, column))
  end,
})

-- Not on_attach, which a user's own configuration would replace.
vim.api.nvim_create_autocmd('LspAttach', {
  group = vim.api.nvim_create_augroup('epcf', {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'epcf' then
      require('epcf.buffer').attach(client, event.buf)
    end
  end,
})

vim.lsp.enable('epcf')
