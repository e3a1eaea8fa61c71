import { computed } from '@vue/reactivity'
import { app, BrowserWindow, Menu, type MenuItemConstructorOptions } from 'electron'
import { CHANNELS } from '../../shared/ipc/bridge'
import {
  type Command,
  type CommandMenu,
  commandsIn,
  idOf,
  isAvailable,
  isTypingKey,
  type NativeItems,
  needsWindow,
} from '../../shared/ipc/command'
import { blindWorkspaceOf, menusOf } from '../../shared/ipc/commands'
import type { Views } from '../../shared/ipc/views'
import { follow } from '../state/follow'
import type { Services } from './services'
import type { Studio } from './studio'

type Item = MenuItemConstructorOptions

const SEPARATOR: Item = { type: 'separator' }
const RECENT_KINDS = ['project', 'source', 'programme', 'testSetup', undefined] as const
/** A new label needs a new menu. That waits, so that the edit which Undo now names is heard first. */
const REBUILD_DELAY_MS = 150

/** Two menus with one mnemonic would each need a second key to open. The shorter label has the first choice. */
function withMnemonics(labels: readonly string[]): string[] {
  const [marked, taken] = [[...labels], new Set<string>()]
  for (const label of labels.toSorted((first, second) => first.length - second.length)) {
    const letters = [...label.toLowerCase()]
    const place = Math.max(
      0,
      letters.findIndex((letter) => !taken.has(letter)),
    )
    taken.add(letters[place])
    marked[labels.indexOf(label)] = `${label.slice(0, place)}&${label.slice(place)}`
  }
  return marked
}

/** A lone "&" would become a mnemonic, and a tab would start the column of keys. */
function asText(label: string): string {
  return label.replaceAll('&', '&&').replace(/\p{Cc}/gu, ' ')
}

/**
 * A key that types is only shown, and the window handles it. macOS acts on every accelerator that it shows, in a text
 * field too, so there such a key is part of the label.
 */
function labelAndKey({ label, key }: Command): Item {
  if (!key) return { label: asText(label) }
  if (isTypingKey(key) && process.platform === 'darwin')
    return { label: asText(`${label}  (${key.replace('Shift+', '⇧')})`) }
  return {
    label: asText(label),
    accelerator: key.replace('Mod', 'CmdOrCtrl'),
    registerAccelerator: !isTypingKey(key),
  }
}

function nativeItems({ settings, notices }: Services, studio: Studio): Record<NativeItems, Item[]> {
  const recent = RECENT_KINDS.flatMap((kind): Item[] => {
    const files = settings.recentFilesOf(kind)
    const items = files.map((path): Item => ({
      label: asText(path),
      click: () => void studio.openFile(path),
    }))
    return items.length > 0 ? [...items, SEPARATOR] : []
  })
  const clear = (): void => void settings.change({ recentFiles: [], recentSources: [] }).catch(notices.report)
  return {
    '-': [SEPARATOR],
    recent: [
      {
        id: 'Open recent',
        label: 'Open recent',
        enabled: recent.length > 0,
        submenu: [...recent, { label: 'Clear this list', click: clear }],
      },
    ],
    quit: [{ role: process.platform === 'darwin' ? 'close' : 'quit' }],
    clipboard: [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }],
    zoom: [
      { role: 'zoomIn' },
      { role: 'zoomOut' },
      { role: 'resetZoom' },
      { role: 'togglefullscreen' },
      ...(process.env.ELECTRON_RENDERER_URL ? [{ role: 'toggleDevTools' } as const] : []),
    ],
    about: [{ label: 'About Auricle', click: () => app.showAboutPanel() }],
  }
}

/** The menu is an output as the window is, and reads the same views. Each is computed only if it is read. */
function lazyViews({ views }: Studio): Views {
  const properties = Object.entries<() => unknown>(views).map(([name, read]) => {
    const view = computed(read)
    return [name, { get: () => view.value }] as const
  })
  return Object.defineProperties({}, Object.fromEntries(properties)) as Views
}

export function installMenu(services: Services, studio: Studio): void {
  app.setAboutPanelOptions({ applicationName: 'Auricle', applicationVersion: app.getVersion() })
  const views = lazyViews(studio)
  const menus = computed(() => menusOf(views))
  const commands = computed(() => commandsIn(menus.value))
  const isOn = (command: Command): boolean => isAvailable(command, blindWorkspaceOf(views) !== null)

  function showStates(): void {
    const menu = Menu.getApplicationMenu()
    for (const command of commands.value) {
      const item = menu?.getMenuItemById(idOf(command))
      if (item) item.enabled = isOn(command)
      if (item && command.checked !== undefined) item.checked = command.checked
    }
  }

  function run(id: string): void {
    const command = commands.value.find((each) => idOf(each) === id)
    // Electron has flipped the item's tick, whatever comes of the command.
    showStates()
    if (!command || !isOn(command)) return
    if (needsWindow(command)) BrowserWindow.getAllWindows().at(0)?.webContents.send(CHANNELS.command, id)
    else if (command.intent) void studio.perform(command.intent[0], command.intent[1])
  }

  function install(): void {
    const native = nativeItems(services, studio)
    const itemsOf = ({ items }: CommandMenu): Item[] =>
      items.flatMap((item): Item[] => {
        if (typeof item === 'string') return native[item]
        if ('items' in item) return [{ label: item.label, submenu: itemsOf(item) }]
        const [id, { checked }] = [idOf(item), item]
        const tick: Item = checked === undefined ? {} : { type: 'checkbox', checked }
        return [{ id, ...labelAndKey(item), ...tick, enabled: isOn(item), click: () => run(id) }]
      })
    const labels = withMnemonics(menus.value.map(({ label }) => label))
    const bar = menus.value.map((menu, at): Item => ({ label: labels[at], submenu: itemsOf(menu) }))
    if (process.platform === 'darwin') {
      bar.splice(-1, 0, { role: 'windowMenu' })
      bar.unshift({ role: 'appMenu' })
    }
    Menu.setApplicationMenu(Menu.buildFromTemplate(bar))
  }

  install()
  let rebuilding: NodeJS.Timeout | undefined
  follow(
    () => [services.settings.values.recentFiles, commands.value.map(({ label }) => label).join('\n')],
    (_, before) => {
      clearTimeout(rebuilding)
      if (before) rebuilding = setTimeout(install, REBUILD_DELAY_MS).unref()
    },
  )
  follow(
    () => commands.value.map((command) => `${isOn(command)} ${command.checked}`).join(),
    (_, before) => before && showStates(),
  )
}
