import { Menu } from 'electron'
import { expect, test, vi } from 'vitest'
import { installMenu } from '../../src/main/shell/menu'
import { flush } from '../../src/main/state/follow'
import { commandsIn, idOf } from '../../src/shared/ipc/command'
import { menusOf } from '../../src/shared/ipc/commands'
import { intentSchemas } from '../../src/shared/ipc/intents'
import { startMain } from '../support/main'
import { pretendPlatform } from '../support/system'

const toWindow = vi.hoisted(() => vi.fn())
vi.mock('electron', () => {
  let installed
  const flat = (items) => items.flatMap((item) => [item, ...flat(item.submenu ?? [])])
  return {
    app: { setAboutPanelOptions() {}, getVersion() {} },
    BrowserWindow: { getAllWindows: () => [{ webContents: { send: toWindow } }] },
    Menu: {
      buildFromTemplate: (bar) => ({
        bar,
        all: flat(bar),
        getMenuItemById: (id) => flat(bar).find((item) => item.id === id),
      }),
      setApplicationMenu: (menu) => (installed = menu),
      getApplicationMenu: () => installed,
    },
  }
})

const item = (id) => (flush(), Menu.getApplicationMenu().getMenuItemById(id))
const MENUS = ['&File', '&Edit', 'Sh&ape', '&Sets', '&Transport', '&Monitor', '&View']

test('ids and keys are unique, and main accepts every payload', async () => {
  const main = startMain()
  for (const to of ['Save', 'Dim']) {
    await main.send('newHeadphoneEq')
    await main.send('renameHeadphoneEq', { name: 'My headphones', to })
  }
  const commands = commandsIn(menusOf(new Proxy({}, { get: (_, name) => main.view(name) })))
  for (const names of [commands.map(idOf), commands.flatMap(({ key }) => key ?? [])])
    expect(names.filter((name, at) => names.indexOf(name) !== at)).toEqual([])
  for (const { intent } of commands) if (intent) intentSchemas[intent[0]].parse(intent[1])
})

test('no system takes a key that types', () => {
  const main = startMain()
  const menuOn = (platform) => (
    pretendPlatform(platform),
    installMenu(main, main.studio),
    Menu.getApplicationMenu()
  )
  const taken = (items) =>
    items.flatMap(({ accelerator }) => accelerator ?? []).filter((key) => !key.startsWith('CmdOrCtrl+'))
  const FUNCTION_KEYS = ['F6', 'Shift+F6', 'F1', 'Shift+F1']

  const windows = menuOn('win32')
  expect(windows.bar.map(({ label }) => label)).toEqual([...MENUS, '&Help'])
  expect(taken(windows.all.filter((each) => each.registerAccelerator !== false))).toEqual(FUNCTION_KEYS)
  expect(item('Dim')).toMatchObject({ label: 'Dim', accelerator: 'D' })
  expect(item('Save')).toMatchObject({ accelerator: 'CmdOrCtrl+S', registerAccelerator: true })

  const mac = menuOn('darwin')
  expect(mac.bar.map(({ role, label }) => role ?? label)).toEqual([
    'appMenu',
    ...MENUS,
    'windowMenu',
    '&Help',
  ])
  expect(taken(mac.all)).toEqual(FUNCTION_KEYS)
  expect(item('Store snapshot A').label).toBe('Store snapshot A  (⇧1)')
})

test('the menu follows the state, keeps names as text, and leaves a fit alone', async () => {
  const main = startMain()
  installMenu(main, main.studio)
  expect(item('Undo').enabled).toBe(false)
  item('Room').click()
  await main.poll(() => item('Undo')).toMatchObject({ label: 'Undo Switch on the room', enabled: true })
  expect(item('Room').checked).toBe(true)
  item('Room').click()
  await main.eventually('document.project.room.enabled').toBe(false)

  await main.send('newHeadphoneEq')
  await main.send('renameHeadphoneEq', { name: 'My headphones', to: 'B&W' })
  await main.poll(() => item('EQ named B&W')).toMatchObject({ label: 'B&&W', checked: true })

  item('Dim').click()
  expect(toWindow.mock.calls).toEqual([['auricle:command', 'Dim']])
  await main.eventually('transport.canPlay').toBe(true)
  await main.send('startFit', { trials: 60, adding: false })
  await main.eventually('fit.session').toBeTruthy()
  expect(['Dim', 'Guide', 'Next headphone EQ', 'Save'].map((id) => item(id).enabled)).toEqual([
    false,
    false,
    false,
    true,
  ])
  item('Dim').click()
  expect(toWindow).toHaveBeenCalledOnce()
})
