import { app, Menu, type MenuItemConstructorOptions } from 'electron'
import type { IntentInput, IntentName } from '../../shared/ipc/intents'
import { follow } from '../state/follow'
import type { Services } from './services'
import type { Studio } from './studio'

type Item = MenuItemConstructorOptions

const SEPARATOR: Item = { type: 'separator' }

function template({ settings, notices }: Services, studio: Studio): Item[] {
  function item<Name extends IntentName>(
    label: string,
    keys: string | null,
    name: Name,
    payload?: IntentInput<Name>,
  ): Item {
    return {
      id: label,
      label,
      ...(keys && { accelerator: keys }),
      click: () => void studio.perform(name, payload),
    }
  }
  const { recentFiles, theme } = settings.values
  const recent = recentFiles.map(
    // A lone "&" would become a keyboard mnemonic.
    (path): Item => ({ label: path.replaceAll('&', '&&'), click: () => void studio.openFile(path) }),
  )
  const clearRecent = (): void => void settings.change({ recentFiles: [] }).catch(notices.report)
  const isMac = process.platform === 'darwin'
  return [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('New project', 'CmdOrCtrl+N', 'newProject'),
        item('Open project…', 'CmdOrCtrl+Shift+O', 'open', { kind: 'project' }),
        item('Open HRTF…', 'CmdOrCtrl+O', 'open', { kind: 'source' }),
        item('Open programme…', 'CmdOrCtrl+P', 'open', { kind: 'programme' }),
        {
          id: 'Open recent',
          label: 'Open recent',
          enabled: recent.length > 0,
          submenu: [...recent, SEPARATOR, { label: 'Clear this list', click: clearRecent }],
        },
        SEPARATOR,
        item('Save', 'CmdOrCtrl+S', 'save'),
        item('Save as…', 'CmdOrCtrl+Shift+S', 'saveAs'),
        item('Export…', 'CmdOrCtrl+E', 'askForExport'),
        item('Export again…', 'CmdOrCtrl+Shift+E', 'exportAgain'),
        item('Bounce…', 'CmdOrCtrl+B', 'askForBounce'),
        SEPARATOR,
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    {
      label: '&Edit',
      submenu: [
        item('Undo', 'CmdOrCtrl+Z', 'undo'),
        item('Redo', 'CmdOrCtrl+Shift+Z', 'redo'),
        SEPARATOR,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
      ],
    },
    {
      label: '&View',
      submenu: [
        {
          ...item('Dark theme', null, 'setTheme', { theme: 'dark' }),
          type: 'radio',
          checked: theme === 'dark',
        },
        {
          ...item('Light theme', null, 'setTheme', { theme: 'light' }),
          type: 'radio',
          checked: theme === 'light',
        },
        SEPARATOR,
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
        ...(process.env.ELECTRON_RENDERER_URL ? [{ role: 'toggleDevTools' } as const] : []),
      ],
    },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    { label: '&Help', submenu: [{ label: 'About Auricle', click: () => app.showAboutPanel() }] },
  ]
}

export function installMenu(services: Services, studio: Studio): void {
  app.setAboutPanelOptions({ applicationName: 'Auricle', applicationVersion: app.getVersion() })
  const install = (): void => Menu.setApplicationMenu(Menu.buildFromTemplate(template(services, studio)))
  const { settings } = services
  install()
  follow(
    () => [settings.values.recentFiles, settings.values.theme],
    (_, before) => before && install(),
  )
}
