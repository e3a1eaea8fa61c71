// Every command, once. The native menu, the window's keys and the list of keys are all made from this table.
import { SNAPSHOT_SLOTS } from '../project/project'
import { STAGES } from '../stages/stack/stage-list'
import { STARTING_POINTS } from '../stages/stack/starting-points'
import { type Command, type CommandMenu, WORKSPACE_TITLES } from './command'
import { PROBE_PATH_LABELS, PROBE_SOUND_LABELS } from './probe-view'
import type { TransportView } from './transport-views'
import type { HeadphonesView, Views } from './views'

type Items = CommandMenu['items']

export const SET_LABELS = {
  personal: 'Personal',
  original: 'Original',
  downmix: 'Stereo',
  other: 'Other',
} as const
const TRACKERS = { off: 'Off', sliders: 'Sliders', osc: 'OSC', opentrack: 'opentrack' } as const

function entriesOf<Key extends string>(labels: Record<Key, string>): [Key, string][] {
  return Object.entries<string>(labels) as [Key, string][]
}

/** In the order that the key steps through. A page's own sound has no channels to mix down. */
export function hearableSets({ programme, other }: TransportView): TransportView['heard'][] {
  if (programme?.id === 'activity') return ['personal', 'original']
  return other === null ? ['personal', 'original', 'downmix'] : ['personal', 'original', 'downmix', 'other']
}

export function blindWorkspaceOf({
  test,
  fit,
  measure,
}: Pick<Views, 'test' | 'fit' | 'measure'>): 'Test' | 'Fit' | 'Measure' | null {
  return test.session ? 'Test' : fit.session ? 'Fit' : measure.session ? 'Measure' : null
}

/** The one after the EQ that is on. With none on, the one that was on last. */
export function nextHeadphoneEq({ names, chosen }: HeadphonesView): string {
  if (chosen && !chosen.enabled) return chosen.eq.name
  return names[(names.findIndex((name) => name === chosen?.eq.name) + 1) % names.length] ?? ''
}

// prettier-ignore
const file = ({ page, test }: Views): Items => [
  { label: 'New project', key: 'Mod+N', intent: ['newProject'] },
  { label: 'Open project…', key: 'Mod+Shift+O', intent: ['open', { kind: 'project' }] },
  { label: 'Open HRTF…', key: 'Mod+O', intent: ['open', { kind: 'source' }] },
  { label: 'Open programme…', key: 'Mod+P', intent: ['open', { kind: 'programme' }] },
  'recent',
  { label: 'Use the bundled MIT KEMAR', intent: ['useBundledSource'] },
  '-',
  { label: 'Save', key: 'Mod+S', whileBlind: true, intent: ['save'] },
  { label: 'Save as…', key: 'Mod+Shift+S', whileBlind: true, intent: ['saveAs'] },
  { label: 'Export…', key: 'Mod+E', intent: ['askForExport'] },
  { label: 'Export again…', key: 'Mod+Shift+E', intent: ['exportAgain'] },
  { label: 'Bounce…', key: 'Mod+B', intent: ['askForBounce'] },
  '-',
  { label: 'Listening test', items: [
    { label: 'Open a set-up…', shows: 'Test', intent: ['openTestSetup'] },
    { label: 'Save the set-up…', enabled: test.setup !== null, intent: ['saveTestSetup'] },
    { label: 'Restore the built-in set-up', enabled: test.choices.some(({ id, origin }) => id === test.setup?.protocol.id && origin === 'edited'), shows: 'Test', intent: ['restoreTest'] },
    { label: 'Leave the test for now', enabled: test.session?.step === 'paused' && test.session.done > 0, whileBlind: true, intent: ['leaveTest'] },
  ] },
  { label: "The Lab's scene", items: [
    { label: 'Open scene…', enabled: page === 'scene', intent: ['openScene'] },
    { label: 'Add sounds…', enabled: page === 'scene', intent: ['addSceneSources'] },
    { label: 'Save scene…', intent: ['saveScene'] },
    { label: 'Save the project', enabled: page === 'scene', intent: ['saveProject'] },
  ] },
  '-',
  'quit',
]

// prettier-ignore
const edit = ({ history: { undo, redo } }: Views): Items => [
  { id: 'Undo', label: undo ? `Undo ${undo}` : 'Undo', key: 'Mod+Z', enabled: undo !== null, intent: ['undo'] },
  { id: 'Redo', label: redo ? `Redo ${redo}` : 'Redo', key: 'Mod+Shift+Z', enabled: redo !== null, intent: ['redo'] },
  '-',
  'clipboard',
]

// prettier-ignore
const shape = ({ document: { project } }: Views, enabled = project.stack.length > 0): Items => [
  { label: 'Add stage', items: STAGES.map(({ type, title }): Command => ({ id: `Add ${title}`, label: title, shows: 'Shape', inWindow: (w) => w.addStage(type) })) },
  { label: 'Start from', items: STARTING_POINTS.map((point): Command => ({ label: point.complaint, shows: 'Shape', inWindow: (w) => w.startFrom(point) })) },
  { label: 'Save or use a preset…', shows: 'Shape', inWindow: (w) => w.showPresets() },
  '-',
  { label: 'Duplicate the stage', key: 'Mod+D', enabled, shows: 'Shape', inWindow: (w) => w.duplicateStage() },
  { label: 'Bypass or use the stage', enabled, shows: 'Shape', inWindow: (w) => w.onStage((index, stage) => ['replaceStage', { index, stage: { ...stage, enabled: !stage.enabled } }]) },
  { label: 'Move the stage up', enabled, shows: 'Shape', inWindow: (w) => w.moveStage(-1) },
  { label: 'Move the stage down', enabled, shows: 'Shape', inWindow: (w) => w.moveStage(1) },
  { label: 'Remove the stage', enabled, shows: 'Shape', inWindow: (w) => w.onStage((index) => ['removeStage', { index }]) },
]

// prettier-ignore
const sets = ({ sets: { isOpen, folders, present } }: Views, enabled = folders.length > 0): Items => [
  { label: 'Browse sets', key: 'Mod+L', checked: isOpen, shows: 'Shape', intent: ['toggleSetBrowser'] },
  { label: 'Add a folder of sets…', shows: 'Shape', intent: ['addSetFolder'] },
  { label: 'Next set', key: ']', repeats: true, intent: ['nextSet'] },
  { label: 'Previous set', key: '[', repeats: true, intent: ['previousSet'] },
  { label: 'Favourite', enabled, checked: present?.isFavourite ?? false, intent: ['toggleFavouriteSet'] },
  { label: "Rank by the fit's answers", shows: 'Fit', intent: ['rankSets'] },
  '-',
  ...SNAPSHOT_SLOTS.map((slot, at): Command => ({ label: `Recall snapshot ${slot.toUpperCase()}`, key: `${at + 1}`, intent: ['recallSnapshot', { slot }] })),
  ...SNAPSHOT_SLOTS.map((slot, at): Command => ({ label: `Store snapshot ${slot.toUpperCase()}`, key: `Shift+${at + 1}`, intent: ['storeSnapshot', { slot }] })),
  '-',
  { label: 'Compare with another set…', shows: 'Shape', intent: ['compare'] },
  { label: 'Stop comparing', intent: ['stopComparing'] },
]

// prettier-ignore
const transport = ({ document: { project }, transport: { programme, builtInProgrammes }, probe }: Views): Items => [
  { label: 'Play or pause', key: 'Space', inWindow: (w) => w.togglePlay() },
  { label: 'Stop', intent: ['stop'] },
  '-',
  { label: 'Loop', key: 'L', checked: project.loop.enabled, inWindow: (w) => w.toggleLoop() },
  { label: 'Start the loop at the playhead', key: 'I', inWindow: (w) => w.loopAtPlayhead('startSeconds') },
  { label: 'End the loop at the playhead', key: 'O', inWindow: (w) => w.loopAtPlayhead('endSeconds') },
  { label: 'Clear the loop points', enabled: project.loop.region !== null, intent: ['setLoop', { region: null }] },
  '-',
  { label: 'Programme', items: builtInProgrammes.map(({ id, name }): Command => ({ id: `Programme ${id}`, label: name, checked: programme?.id === id, intent: ['chooseProgramme', { id }] })) },
  { label: 'Probe the picked direction', key: 'P', checked: probe.isOn, shows: 'Shape', intent: ['toggleProbe'] },
  { label: "The probe's sound", items: [
    ...entriesOf(PROBE_SOUND_LABELS).map(([sound, label]): Command => ({ label, checked: probe.sound === sound, intent: ['setProbe', { sound }] })),
    { label: 'Your own sound…', checked: probe.sound === 'file', intent: ['chooseProbeFile'] },
  ] },
  { label: "The probe's path", items: entriesOf(PROBE_PATH_LABELS).map(([path, label]): Command => ({ label, checked: probe.path === path, intent: ['setProbe', { path }] })) },
]

// prettier-ignore
const headphones = (view: HeadphonesView, { names, chosen } = view, enabled = names.length > 0): Items => [
  ...names.map((name): Command => ({ id: `EQ named ${name}`, label: name, checked: chosen?.eq.name === name && chosen.enabled, intent: ['chooseHeadphoneEq', { name, enabled: true }] })),
  ...(enabled ? (['-'] as const) : []),
  { label: 'Use the headphone EQ', enabled, checked: chosen?.enabled ?? false, intent: ['chooseHeadphoneEq', { name: chosen?.eq.name ?? nextHeadphoneEq(view), enabled: !chosen?.enabled }] },
  { label: 'Next headphone EQ', key: 'H', enabled: names.length > 1, intent: ['chooseHeadphoneEq', { name: nextHeadphoneEq(view), enabled: true }] },
  '-',
  { label: 'Load a headphone EQ…', intent: ['loadHeadphoneEq'] },
  { label: 'Make, edit or remove…', inWindow: (w) => w.open('headphones') },
]

// prettier-ignore
const monitor = (views: Views, { measured: _, ...room } = views.document.project.room, tracker = views.tracking.settings): Items => [
  ...entriesOf(SET_LABELS).map(([set, label]): Command => ({ label, checked: views.transport.heard === set, enabled: hearableSets(views.transport).includes(set), intent: ['hear', { set }] })),
  { label: 'Step through Personal, Original and Stereo', key: 'B', inWindow: (w) => w.hearNext() },
  { label: 'Flip Personal and Original', key: 'Shift+B', inWindow: (w) => w.flipSets() },
  '-',
  { label: 'Dim', key: 'D', checked: views.monitor.dim, inWindow: (w) => w.toggleMonitor('dim') },
  { label: 'Mono', key: 'M', checked: views.monitor.mono, inWindow: (w) => w.toggleMonitor('mono') },
  { label: 'Limiter', checked: views.monitor.limiter, inWindow: (w) => w.toggleMonitor('limiter') },
  { label: 'Headphone EQ', items: headphones(views.headphones) },
  '-',
  { label: 'Room', key: 'R', checked: room.enabled, intent: ['setRoom', { change: { ...room, enabled: !room.enabled } }] },
  { label: 'Open a measured room…', intent: ['loadMeasuredRoom'] },
  { label: 'Head tracking', items: entriesOf(TRACKERS).map(([source, label]): Command => ({ label, checked: tracker.source === source, intent: ['setTracking', { ...tracker, source }] })) },
  { label: 'Recentre the head', key: 'C', enabled: tracker.source !== 'off', intent: ['recentreHead'] },
  '-',
  { label: 'Reset the loudness', intent: ['resetLoudness'] },
  { label: 'Clear the clip light', intent: ['clearClip'] },
  { label: 'Look for devices again', whileBlind: true, intent: ['reconnectDevice'] },
]

// prettier-ignore
const view = ({ preferences: { theme } }: Views): Items => [
  ...WORKSPACE_TITLES.map((title, at): Command => ({ label: title, key: `Mod+${at + 1}`, shows: title })),
  '-',
  { label: 'Next panel', key: 'F6', repeats: true, whileBlind: true, inWindow: (w) => w.focusPanel(1) },
  { label: 'Previous panel', key: 'Shift+F6', repeats: true, whileBlind: true, inWindow: (w) => w.focusPanel(-1) },
  '-',
  { label: 'Dark theme', checked: theme === 'dark', whileBlind: true, intent: ['setTheme', { theme: 'dark' }] },
  { label: 'Light theme', checked: theme === 'light', whileBlind: true, intent: ['setTheme', { theme: 'light' }] },
  '-',
  'zoom',
]

const HELP: Items = [
  { label: 'Guide', key: 'F1', inWindow: (w) => w.open('guide') },
  { label: 'Keys', key: 'Shift+F1', inWindow: (w) => w.open('keys') },
  { label: 'Terms', inWindow: (w) => w.open('terms') },
  { label: 'Where to begin', shows: 'Shape', inWindow: (w) => w.offerWaysOn() },
  '-',
  'about',
]

export function menusOf(views: Views): CommandMenu[] {
  return [
    { label: 'File', items: file(views) },
    { label: 'Edit', items: edit(views) },
    { label: 'Shape', items: shape(views) },
    { label: 'Sets', items: sets(views) },
    { label: 'Transport', items: transport(views) },
    { label: 'Monitor', items: monitor(views) },
    { label: 'View', items: view(views) },
    { label: 'Help', items: HELP },
  ]
}
