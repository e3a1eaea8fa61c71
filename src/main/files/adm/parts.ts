import { type BedChannel, bedGains, sceneGains } from '../../../shared/render/adm/bed-gains'
import type { Block, Part } from '../../../shared/render/adm/master'
import { gainToSn3d, orderOfChannel } from '../../../shared/render/ambisonics/harmonics'
import { fixedBlock, inOrder, parseBedBlock } from './blocks'
import type { TrackEntry } from './chna'
import { commonChannel, placeOfLabel, type SceneChannel } from './common-definitions'
import { type AdmDocument, typeOf } from './document'
import {
  AdmFault,
  childOf,
  childrenOf,
  type Element,
  flagOf,
  gainOf,
  numberOf,
  quoted,
  secondsOf,
} from './xml'

export interface Selection {
  readonly parts: Part[]
  readonly counts: Record<'bed' | 'object' | 'scene', number>
  /** Each as a noun phrase. */
  readonly ignored: Set<string>
}

/** What an `audioObject` gives its tracks and the objects within it. */
type Setting = Pick<Part, 'name' | 'startSeconds' | 'endSeconds' | 'gain'>

const WHOLE: Setting = { name: '', startSeconds: 0, endSeconds: Infinity, gain: 1 }
const SILENT_TRACK = 'ATU_00000000'
const NO_BLOCK: Element = { name: 'audioBlockFormat', attributes: {}, children: [], text: '' }
const MOST_PARTS = 20_000
const MOST_NESTING = 64
const UNREAD_IN_OBJECTS = ['positionOffset', 'headLocked', 'alternativeValueSet']
const UNREAD_IN_FIXED_BLOCKS = ['headLocked', 'screenRef', 'nfcRefDist', 'equation', 'headphoneVirtualise']

const idOf = (text: string): string => text.trim().toUpperCase()

function referencesOf(element: Element | undefined, name: string): string[] {
  return element ? childrenOf(element, name).map(({ text }) => idOf(text)) : []
}

export function findFormat(element: Element): Element | undefined {
  if (element.name === 'audioFormatExtended') return element
  for (const child of element.children) {
    const found = findFormat(child)
    if (found) return found
  }
  return undefined
}

/** Follows ADM's references from the programme down to tracks and their blocks. */
class Selector {
  readonly selection: Selection = { parts: [], counts: { bed: 0, object: 0, scene: 0 }, ignored: new Set() }
  private readonly byId = new Map<string, Element>()
  private readonly played = new Set<Element>()
  private readonly alternatives: Set<string>

  constructor(
    private readonly elements: readonly Element[],
    private readonly pages: AdmDocument['pages'],
    private readonly entries: ReadonlyMap<string, TrackEntry>,
  ) {
    for (const element of elements) {
      const id = element.attributes[element.name === 'audioTrackUID' ? 'UID' : `${element.name}ID`]
      if (id === undefined) continue
      if (this.byId.has(idOf(id))) throw new AdmFault(`it defines ${quoted(id)} twice`)
      this.byId.set(idOf(id), element)
    }
    this.alternatives = new Set(
      elements.flatMap((each) => referencesOf(each, 'audioComplementaryObjectIDRef')),
    )
  }

  /** The programme with the lowest ID; without one every object; without those every track. */
  select(): Selection {
    const all = (name: string): [string, Element][] =>
      [...this.byId].filter(([, each]) => each.name === name).sort(([a], [b]) => (a < b ? -1 : 1))
    const [first, ...others] = all('audioProgramme').map(([, programme]) => programme)
    for (const { attributes } of others)
      this.selection.ignored.add(
        `the programme ${quoted(attributes.audioProgrammeName ?? attributes.audioProgrammeID ?? '')}`,
      )
    const inner = new Set(
      this.elements.flatMap((each) =>
        each.name === 'audioObject' ? referencesOf(each, 'audioObjectIDRef') : [],
      ),
    )
    const objects = first
      ? referencesOf(first, 'audioContentIDRef').flatMap((id) =>
          referencesOf(this.defined(id), 'audioObjectIDRef'),
        )
      : all('audioObject').flatMap(([id]) => (inner.has(id) ? [] : id))
    for (const id of objects) this.addObject(id, WHOLE, [])
    if (!first && all('audioObject').length === 0) this.addTracks([...this.entries.keys()], WHOLE)
    return this.selection
  }

  private defined(id: string): Element {
    const element = this.byId.get(id)
    if (!element) throw new AdmFault(`it refers to ${quoted(id)}, which it does not define`)
    return element
  }

  private noteUnread(element: Element, names: readonly string[]): void {
    for (const { name, text } of element.children)
      if (names.includes(name) && text.trim() !== '0') this.selection.ignored.add(name)
  }

  private addObject(id: string, outer: Setting, within: readonly string[]): void {
    if (within.includes(id) || within.length > MOST_NESTING)
      throw new AdmFault(`the object ${quoted(id)} lies within itself, or within over ${MOST_NESTING} others`)
    const object = this.defined(id)
    if (this.played.has(object)) return
    this.played.add(object)
    const { audioObjectName: name = id, start, duration } = object.attributes
    if (this.alternatives.has(id))
      return void this.selection.ignored.add(`the alternative object ${quoted(name)}`)
    this.noteUnread(object, UNREAD_IN_OBJECTS)
    const startSeconds = start === undefined ? outer.startSeconds : secondsOf(start, "an object's start")
    const seconds = duration === undefined ? Infinity : secondsOf(duration, "an object's duration")
    const mute = childOf(object, 'mute')
    const setting = {
      name: quoted(name, ''),
      startSeconds,
      endSeconds: Math.min(outer.endSeconds, startSeconds + seconds),
      gain: mute && flagOf(mute) ? 0 : outer.gain * gainOf(childOf(object, 'gain')),
    }
    if (Math.abs(setting.gain) > 1000) throw new AdmFault(`the object ${quoted(name)} has a gain above 60 dB`)
    this.addTracks(referencesOf(object, 'audioTrackUIDRef'), setting)
    for (const child of referencesOf(object, 'audioObjectIDRef'))
      this.addObject(child, setting, [...within, id])
  }

  private channelIdOf(uid: string, { formatId }: TrackEntry): string {
    const listed = this.byId.get(uid)
    const [id] = formatId
      ? [formatId]
      : [...referencesOf(listed, 'audioTrackFormatIDRef'), ...referencesOf(listed, 'audioChannelFormatIDRef')]
    if (!id) throw new AdmFault(`it gives no format for ${uid}`)
    if (id.startsWith('AC_')) return id.slice(0, 11)
    const stream = referencesOf(this.byId.get(id), 'audioStreamFormatIDRef').at(0) ?? `AS_${id.slice(3, 11)}`
    // Where the links are left out, as for the common definitions, the IDs share their digits.
    return referencesOf(this.byId.get(stream), 'audioChannelFormatIDRef').at(0) ?? `AC_${stream.slice(3, 11)}`
  }

  private addTracks(uids: readonly string[], setting: Setting): void {
    const { parts, counts, ignored } = this.selection
    const scenes = new Map<string, (SceneChannel & { track: number; block: Element })[]>()
    for (const uid of uids.filter((each) => each !== SILENT_TRACK)) {
      const entry = this.entries.get(uid)
      if (!entry) throw new AdmFault(`it plays ${quoted(uid)}, for which its chna chunk has no track`)
      if (parts.length > MOST_PARTS) throw new AdmFault(`it has over ${MOST_PARTS} objects`)
      const { track, packId } = entry
      const id = this.channelIdOf(uid, entry)
      const common = this.byId.has(id) ? undefined : commonChannel(id)
      const channel = common ? NO_BLOCK : this.defined(id)
      const type = common ? '' : typeOf(channel)
      const blocks = childrenOf(channel, 'audioBlockFormat')
      for (const block of blocks) this.noteUnread(block, UNREAD_IN_FIXED_BLOCKS)
      const addScene = (scene: SceneChannel, block: Element): void =>
        void scenes.set(packId, [...(scenes.get(packId) ?? []), { ...scene, track, block }])
      const pages = this.pages.get(channel)
      if (common === 'binaural' || type === 'Binaural') ignored.add('its binaural tracks')
      else if (common && 'normalization' in common) addScene(common, NO_BLOCK)
      else if (type === 'Matrix')
        throw new AdmFault(`track ${track + 1} is of the type Matrix, which Auricle does not decode`)
      else if (!common && !pages && blocks.length === 0) continue
      else if (type === 'HOA') addScene(this.sceneChannelOf(blocks[0], packId), blocks[0])
      else if (pages) {
        parts.push({ ...setting, track, blocks: pages })
        counts.object++
      } else if (common || type === 'DirectSpeakers') {
        const fixed = common
          ? [bedBlock(NO_BLOCK, common, entry)]
          : blocks.map((block) => bedBlock(block, parseBedBlock(block, channel), entry))
        parts.push({ ...setting, track, blocks: inOrder(fixed) })
        counts.bed++
      } else throw new AdmFault(`track ${track + 1} is of the unknown type ${quoted(type)}`)
    }
    for (const scene of scenes.values())
      sceneGains(scene.map(({ channel }) => channel)).forEach((gains, at) => {
        const { channel, normalization, track, block } = scene[at]
        const scaled = gains.map((gain) => gain * gainToSn3d(channel, normalization))
        parts.push({ ...setting, track, blocks: [fixedBlock(block, scaled)] })
        counts.scene++
      })
  }

  private sceneChannelOf(block: Element, packId: string): SceneChannel {
    const pack = this.byId.get(packId)
    const order = numberOf(childOf(block, 'order')?.text ?? '', 'an order', 0, 10)
    const degree = numberOf(childOf(block, 'degree')?.text ?? '', 'a degree', -order, order)
    const normalization =
      (childOf(block, 'normalization') ?? (pack && childOf(pack, 'normalization')))?.text.trim() ?? 'SN3D'
    const channel = order * order + order + degree
    const isKnown =
      normalization === 'SN3D' || normalization === 'N3D' || (normalization === 'FuMa' && order <= 3)
    if (!isKnown || !Number.isInteger(channel) || orderOfChannel(channel) !== order)
      throw new AdmFault(
        `it has an HOA channel of order ${order} and degree ${degree} in ${quoted(normalization)}`,
      )
    return { channel, normalization }
  }
}

function bedBlock(block: Element, bed: BedChannel, { packId, track }: TrackEntry): Block {
  const place = bed.place ?? bed.labels.map(placeOfLabel).find(Boolean) ?? null
  const gains = bedGains({ ...bed, place }, packId)
  if (!gains)
    throw new AdmFault(`the loudspeaker of track ${track + 1} has neither a position nor a known label`)
  return fixedBlock(block, gains)
}

export function selectParts(
  elements: readonly Element[],
  pages: AdmDocument['pages'],
  entries: ReadonlyMap<string, TrackEntry>,
): Selection {
  return new Selector(elements, pages, entries).select()
}
