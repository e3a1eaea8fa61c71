import { existsSync } from 'node:fs'
import { extname, join } from 'node:path'
import { app, BrowserWindow, nativeTheme, protocol, screen, session, shell } from 'electron'
import { packageRoot } from '../files/resources'
import { follow } from '../state/follow'
import type { Services } from './services'

const SCHEME = 'auricle'
const PAGE_FILES = ['.html', '.js', '.css', '.woff2', '.png', '.svg']
/** Chromium's net error. */
const FILE_NOT_FOUND = -6
const GPU_DEVICES = ['/dev/dri', '/dev/nvidiactl', '/dev/dxg']
const BACKGROUNDS = { dark: '#14161a', light: '#f2f3f5' } as const

/** The page comes from its own scheme, not from `file:`, which could read any file. Call before the app is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ])
}

/** Without a graphics device Chromium would first try to emulate one. Call before the app is ready. */
export function skipAbsentGpu(): void {
  if (process.platform === 'linux' && !GPU_DEVICES.some((path) => existsSync(path)))
    app.disableHardwareAcceleration()
}

/**
 * `protocol.handle` is the newer call, but it loads Node's whole HTTP client before it answers, which made the launch
 * a sixth longer.
 */
function servePage(folder: string): void {
  protocol.registerFileProtocol(SCHEME, ({ url }, answer) => {
    // The URL parser has already resolved every "..", and the path is not decoded again.
    const path = join(folder, new URL(url).pathname)
    answer(PAGE_FILES.includes(extname(path)) ? { path } : { error: FILE_NOT_FOUND })
  })
}

export function openWindow({ document, settings, notices }: Services): BrowserWindow {
  const built = join(packageRoot(), 'out')
  servePage(join(built, 'renderer'))
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false))
  session.defaultSession.setPermissionCheckHandler(() => false)

  const area = screen.getPrimaryDisplay().workAreaSize
  const window = new BrowserWindow({
    width: Math.min(1440, area.width),
    height: Math.min(900, area.height),
    minWidth: 1100,
    minHeight: 640,
    backgroundColor: BACKGROUNDS[settings.values.theme],
    webPreferences: {
      preload: join(built, 'preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  window.webContents.setWindowOpenHandler(({ url }) => {
    // Chromium has made the address canonical. Any other scheme could start a program.
    if (url.startsWith('https://')) shell.openExternal(url).catch(notices.report)
    return { action: 'deny' }
  })
  window.webContents.on('will-attach-webview', (event) => event.preventDefault())
  window.webContents.on('will-navigate', (event) => event.preventDefault())
  // The page holds no state of its own, so loading it again loses nothing.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit' && reason !== 'launch-failed') window.webContents.reload()
  })
  window.on('page-title-updated', (event) => event.preventDefault())

  nativeTheme.themeSource = settings.values.theme
  const title = (): string => `${document.view.name}${document.unsaved ? ' •' : ''} – Auricle`
  window.on(
    'closed',
    follow(title, (text) => window.setTitle(text)),
  )
  follow(
    () => settings.values.theme,
    (theme) => (nativeTheme.themeSource = theme),
  )

  const developmentServer = app.isPackaged ? undefined : process.env.ELECTRON_RENDERER_URL
  void window.loadURL(developmentServer ?? `${SCHEME}://studio/index.html`)
  return window
}
