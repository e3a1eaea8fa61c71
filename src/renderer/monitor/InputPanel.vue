<script setup lang="ts">
import { computed, ref, shallowRef, watch, watchEffect } from 'vue'
import type { DeviceView, Side } from '../../shared/ipc/transport-views'
import {
  LIVE_RATES_HZ,
  type LiveInputSettings,
  type LiveProgramme,
  MOST_DEVICE_CHANNELS,
} from '../../shared/project/live-input'
import { LAYOUT_NAMES, parseLayout } from '../../shared/render/layouts'
import { routesFor } from '../../shared/render/sources/live/routes'
import SelectBox from '../controls/SelectBox.vue'
import ToggleSwitch from '../controls/ToggleSwitch.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import { deviceOptions, kilohertz } from '../transport/devices'
import { useTransport } from '../transport/transport'
import InputRouting from './InputRouting.vue'
import { layoutTitle } from './layout-title'
import MonitorPanel from './MonitorPanel.vue'
import StreamStatus from './StreamStatus.vue'

const RATES = LIVE_RATES_HZ.map((hz) => ({ value: String(hz), label: kilohertz(hz) }))
/** ALSA's names for PulseAudio and PipeWire. */
const SOUND_SERVERS = ['default', 'pulse', 'pipewire']
const SIGNAL_DBFS = -90

const views = useViews()
const transport = useTransport()

/** Live input takes the layout of the programme that it replaces, until the user has given it one. */
const lastLive = shallowRef<LiveProgramme | null>(null)
watchEffect(() => {
  const { programme } = views.document.project
  if (programme.kind === 'live') lastLive.value = programme
})
const format = computed((): LiveProgramme => {
  const { name = 'stereo', channels = [] } = views.transport.programme?.sourceLayout ?? {}
  const layout = LAYOUT_NAMES.find((each) => each === name) ?? channels.map(({ label }) => label).join(',')
  return lastLive.value ?? { kind: 'live', layout, sampleRateHz: 48_000 }
})
const layouts = computed(() =>
  [...new Set([...LAYOUT_NAMES, format.value.layout])].map((name) => ({
    value: name,
    label: layoutTitle(name),
  })),
)

const stream = computed(() => views.transport.stream)
const isLive = computed(() => views.document.project.programme.kind === 'live')
const input = computed(() => transport.monitor.input)
const labels = computed(() => views.transport.programme?.channels.map(({ label }) => label) ?? [])
const inputs = computed(() => input.value.channels ?? labels.value.length)
const pair = computed(() => transport.monitor.outputPair)

/** It stays set, so that a pause in the mix does not bring the hint back. */
const hadSignal = ref(false)
watch([isLive, () => input.value.deviceName], () => (hadSignal.value = false))
watchEffect(() => {
  if (!hadSignal.value)
    hadSignal.value = views.meters.live?.inputPeakDbfs.some((db) => db > SIGNAL_DBFS) ?? false
})
const hint = computed(() => {
  const { device, playing } = views.transport
  if (device.status === 'unavailable') return 'Reconnect the device, or choose another.'
  if (device.status !== 'ready') return 'Opening the device…'
  if (!hadSignal.value) return 'No signal yet. Send your mix to this input.'
  return playing ? null : 'Press Play to hear the input.'
})

const otherRate = computed(() => {
  const [rateHz, chosenHz] = [stream.value?.input && stream.value.programmeRateHz, format.value.sampleRateHz]
  return rateHz && rateHz !== chosenHz
    ? `This input runs at ${kilohertz(rateHz)} and not at ${kilohertz(chosenHz)}, so Auricle does too.`
    : null
})

function deviceOf(side: Side): DeviceView | undefined {
  const chosen = side === 'input' ? input.value.deviceName : transport.monitor.deviceName
  const listed = views.transport.devices?.[side]
  return (
    stream.value?.[side] ??
    listed?.find(({ name, isDefault }) => (chosen === null ? isDefault : name === chosen))
  )
}

function channelsOf(side: Side): number {
  return Math.min(MOST_DEVICE_CHANNELS, deviceOf(side)?.channels ?? 0)
}

const devices = computed(() =>
  deviceOptions('input', views.transport.devices?.input, input.value.deviceName, stream.value?.input),
)

const counts = computed(() =>
  Array.from({ length: Math.max(inputs.value, channelsOf('input')) }, (_, index) => ({
    value: String(index + 1),
    label: `${index + 1} in`,
  })),
)

const pairs = computed(() =>
  Array.from({ length: Math.max(pair.value, channelsOf('output') >> 1) }, (_, index) => ({
    value: String(index + 1),
    label: `Outputs ${2 * index + 1}–${2 * index + 2}`,
  })),
)

function setInput(change: Partial<LiveInputSettings>): void {
  transport.setMonitor({ input: { ...input.value, ...change } })
}

function choose(change: Partial<LiveProgramme> = {}): void {
  void send('chooseLiveInput', { ...format.value, ...change })
}

/** A sound server's order is known. Any other device's inputs are taken one to one. */
function usualRoutes(layout: string): LiveInputSettings['routes'] {
  const { hostApi, label = '' } = deviceOf('input') ?? {}
  if (hostApi !== 'ALSA' || !SOUND_SERVERS.includes(label)) return null
  return routesFor(
    parseLayout(layout).channels.map((channel) => channel.label),
    'alsa',
  )
}

/** A route belongs to a place in the layout, which in another layout is another loudspeaker. */
function chooseLayout(layout: string): void {
  setInput({ routes: usualRoutes(layout) })
  choose({ layout })
}

function switchLive(on: boolean): void {
  if (!on) void send('leaveLiveInput')
  else if (input.value.routes) choose()
  else chooseLayout(format.value.layout)
}
</script>

<template>
  <MonitorPanel title="Input and output" :summary="isLive ? `Live, ${format.layout}` : undefined">
    <template #actions>
      <label class="live small"
        >Live <ToggleSwitch label="Live input" :value="isLive" @change="switchLive"
      /></label>
    </template>
    <div class="rows">
      <template v-if="isLive">
        <SelectBox
          label="Input device"
          :options="devices"
          :value="input.deviceName ?? ''"
          @change="setInput({ deviceName: $event || null })"
        />
        <div class="row">
          <SelectBox
            label="Inputs to open"
            :options="counts"
            :value="String(inputs)"
            @change="setInput({ channels: Number($event) === labels.length ? null : Number($event) })"
          />
          <SelectBox
            label="Layout of the mix"
            :options="layouts"
            :value="format.layout"
            @change="chooseLayout"
          />
          <SelectBox
            label="Sample rate"
            :options="RATES"
            :value="String(format.sampleRateHz)"
            @change="choose({ sampleRateHz: LIVE_RATES_HZ.find((hz) => hz === Number($event)) })"
          />
        </div>
        <p v-if="otherRate" class="dim small">{{ otherRate }}</p>
        <InputRouting :inputs :labels :routes="input.routes" @change="setInput({ routes: $event })" />
        <p v-if="hint" class="dim small">{{ hint }}</p>
      </template>
      <div class="row">
        <SelectBox
          label="Output pair"
          :options="pairs"
          :value="String(pair)"
          @change="transport.setMonitor({ outputPair: Number($event) })"
        />
        <button
          class="button figures"
          :class="{ dropped: views.meters.lateBlocks > 0 }"
          title="Click to reset. A longer buffer drops out less."
          @click="send('clearDropouts')"
        >
          Dropouts: {{ views.meters.lateBlocks }}
        </button>
      </div>
      <StreamStatus v-if="stream" :stream />
    </div>
  </MonitorPanel>
</template>

<style scoped>
.rows {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
}

.row,
.live {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: 6px;
}

.row > * {
  flex: 1;
  min-width: 0;
}

.live {
  margin-left: auto;
}

.dropped {
  color: var(--warning);
}
</style>
