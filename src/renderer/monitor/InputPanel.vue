<script setup lang="ts">
import { computed, ref, shallowRef, watch, watchEffect } from 'vue'
import {
  LIVE_RATES_HZ,
  type LiveInputSettings,
  type LiveProgramme,
  MOST_DEVICE_CHANNELS,
} from '../../shared/project/live-input'
import { LAYOUT_NAMES } from '../../shared/render/layouts'
import { alsaRoutes } from '../../shared/render/sources/live/routes'
import SelectBox from '../controls/SelectBox.vue'
import ToggleSwitch from '../controls/ToggleSwitch.vue'
import { formatNumber } from '../plots/format'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import { useTransport } from '../transport/transport'
import { layoutTitle } from './layout-title'
import MonitorPanel from './MonitorPanel.vue'
import RoutingMatrix from './RoutingMatrix.vue'

const RATES = LIVE_RATES_HZ.map((hz) => ({ value: String(hz), label: `${hz / 1000} kHz` }))
const LAYOUTS = LAYOUT_NAMES.map((name) => ({ value: name, label: layoutTitle(name) }))

const SIGNAL_DBFS = -90

const views = useViews()
const transport = useTransport()

const format = shallowRef<LiveProgramme>({ kind: 'live', layout: 'stereo', sampleRateHz: 48_000 })
watchEffect(() => {
  const { programme } = views.document.project
  if (programme.kind === 'live') format.value = programme
})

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

/** PortAudio's addon does not say which device is the default, so that one may have as many as any. */
function channelsOf(side: 'input' | 'output', deviceName: string | null): number {
  const devices = views.transport.devices?.[side].filter(({ name }) => name === (deviceName ?? name)) ?? []
  return Math.min(MOST_DEVICE_CHANNELS, Math.max(0, ...devices.map(({ channels }) => channels)))
}

const devices = computed(() => {
  const found = [...new Set(views.transport.devices?.input.map(({ name }) => name))]
  const { deviceName } = input.value
  const missing = deviceName === null || found.includes(deviceName) ? [] : [deviceName]
  return [
    { value: '', label: 'Default input' },
    ...found.map((name) => ({ value: name, label: name })),
    ...missing.map((name) => ({ value: name, label: `${name} (missing)` })),
  ]
})

const counts = computed(() =>
  Array.from({ length: Math.max(inputs.value, channelsOf('input', input.value.deviceName)) }, (_, index) => ({
    value: String(index + 1),
    label: `${index + 1} in`,
  })),
)

const pairs = computed(() =>
  Array.from(
    { length: Math.max(pair.value, channelsOf('output', transport.monitor.deviceName) >> 1) },
    (_, index) => ({
      value: String(index + 1),
      label: `Outputs ${2 * index + 1}–${2 * index + 2}`,
    }),
  ),
)

function setInput(change: Partial<LiveInputSettings>): void {
  transport.setMonitor({ input: { ...input.value, ...change } })
}

function choose(change: Partial<LiveProgramme> = {}): void {
  void send('chooseLiveInput', { ...format.value, ...change })
}

/** A route belongs to a place in the layout, which in another layout is another loudspeaker. */
function chooseLayout(layout: string): void {
  setInput({ routes: null })
  choose({ layout })
}

function switchLive(on: boolean): void {
  if (on) choose()
  else void send('leaveLiveInput')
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
            :options="LAYOUTS"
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
        <RoutingMatrix :inputs :labels :routes="input.routes" @change="setInput({ routes: $event })" />
        <div class="row">
          <button class="button" @click="setInput({ routes: null })">One to one</button>
          <button
            class="button"
            title="PulseAudio and PipeWire deliver the rear pair before the centre."
            @click="setInput({ routes: alsaRoutes(labels) })"
          >
            ALSA order
          </button>
        </div>
        <p v-if="views.meters.live" class="status small figures">
          <span title="Inside Auricle. The devices and their drivers add their own.">
            Latency {{ views.meters.live.latencyMs.toFixed(0) }} ms + devices
          </span>
          <span class="dim" title="How much faster the input's clock runs. It settles in about a minute.">
            Drift {{ formatNumber(views.meters.live.driftPpm, 0) }} ppm
          </span>
        </p>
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
.status,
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
