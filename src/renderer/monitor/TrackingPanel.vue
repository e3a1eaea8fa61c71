<script setup lang="ts">
import { computed } from 'vue'
import type { TrackingSettings } from '../../shared/ipc/tracking-view'
import { PRESETS } from '../../shared/render/tracking/presets'
import IconButton from '../controls/IconButton.vue'
import NumberField from '../controls/NumberField.vue'
import SegmentedControl from '../controls/SegmentedControl.vue'
import SliderRow from '../controls/SliderRow.vue'
import ToggleSwitch from '../controls/ToggleSwitch.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import MonitorPanel from './MonitorPanel.vue'
import TrackerCheck from './TrackerCheck.vue'
import TrackerPreset from './TrackerPreset.vue'

const SOURCES = [
  { value: 'off', label: 'Off' },
  { value: 'sliders', label: 'Sliders' },
  { value: 'osc', label: 'OSC' },
  { value: 'opentrack', label: 'opentrack' },
] as const
const AXES = [
  { key: 'yawDeg', invert: 'invertYaw', label: 'Yaw', max: 180, sides: ['left', 'right'] },
  { key: 'pitchDeg', invert: 'invertPitch', label: 'Pitch', max: 90, sides: ['up', 'down'] },
  { key: 'rollDeg', invert: 'invertRoll', label: 'Roll', max: 180, sides: ['right', 'left'] },
] as const
const PORT = { label: 'UDP port', unit: '', min: 1024, max: 65_535, step: 1 }

const views = useViews()
const settings = computed(() => views.tracking.settings)
const isTracker = computed(() => settings.value.source === 'osc' || settings.value.source === 'opentrack')
const portKey = computed(() => (settings.value.source === 'osc' ? 'oscPort' : 'opentrackPort'))
const address = computed(
  () => `${settings.value.fromNetwork ? 'port ' : '127.0.0.1:'}${settings.value[portKey.value]}`,
)
const status = computed(() => {
  const { problem, preparing, listening, posesPerSecond, dropped } = views.tracking
  if (problem) return problem
  if (preparing && (!listening || posesPerSecond > 0)) return 'Preparing. Turns are slower meanwhile.'
  if (!listening) return ''
  const rate =
    posesPerSecond > 0
      ? `Receiving at ${posesPerSecond} Hz`
      : `Waiting. Send ${settings.value.source === 'osc' ? '/ypr' : 'UDP'} to ${address.value}`
  return dropped > 0 ? `${rate}, ${dropped} dropped` : rate
})
const check = computed(() => views.tracking.check)
const inversions = computed(() => views.tracking.sender?.inversions ?? settings.value)
const reading = computed(() => {
  const { sender } = views.tracking
  if (!sender) return ''
  const { address, basis, preset } = sender
  const { label } = PRESETS[preset]
  if (basis === 'earlier') return `Your earlier inversions carry on as “${label}”, with the switches below.`
  if (basis === 'assumed')
    return `Assuming “${label}” for ${address}. If the sound turns the wrong way, press Check.`
  return address && basis === 'named' ? `Reading ${address} as “${label}”.` : ''
})

function change(values: Partial<TrackingSettings>): void {
  void send('setTracking', { ...settings.value, ...values })
}

function turn({ key }: (typeof AXES)[number], deg: number): void {
  void send('turnHead', { ...views.tracking.pose, [key]: deg })
}

function angleOf({ key, sides }: (typeof AXES)[number]): string {
  const deg = Math.round(views.tracking.pose[key])
  return deg === 0 ? '0°' : `${Math.abs(deg)}° ${sides[deg > 0 ? 0 : 1]}`
}
</script>

<template>
  <MonitorPanel
    title="Head tracking"
    :summary="SOURCES.find(({ value }) => value === settings.source)?.label"
  >
    <template #actions>
      <button v-if="settings.source !== 'off'" class="button" @click="send('recentreHead')">Recentre</button>
    </template>
    <div class="tracking">
      <SegmentedControl
        label="Tracker"
        :options="SOURCES"
        :model-value="settings.source"
        @update:model-value="change({ source: $event })"
      />
      <div v-if="settings.source === 'sliders'">
        <SliderRow
          v-for="axis in AXES"
          :key="axis.key"
          :value="views.tracking.pose[axis.key]"
          :spec="{
            label: `${axis.label} ${axis.sides[0]}`,
            unit: '°',
            min: -axis.max,
            max: axis.max,
            step: 1,
          }"
          @change="turn(axis, $event)"
          @reset="turn(axis, 0)"
        />
      </div>
      <template v-else-if="isTracker">
        <div class="line">
          <span class="dim">Port</span>
          <NumberField
            :value="settings[portKey]"
            :spec="PORT"
            @change="change({ [portKey]: Math.round($event) })"
          />
          <span class="dim last" title="Lets any computer on the network turn the sound">Network</span>
          <ToggleSwitch
            label="Accept poses from the network"
            :value="settings.fromNetwork"
            @change="change({ fromNetwork: $event })"
          />
        </div>
        <div v-if="settings.source === 'osc'" class="line">
          <span class="dim">Preset</span>
          <TrackerPreset class="grow" />
        </div>
        <div class="row">
          <p class="small grow" :class="{ dim: !views.tracking.problem }">{{ status }}</p>
          <button
            class="button"
            title="Finds the preset from three movements of your head"
            :disabled="!views.tracking.listening"
            @click="send(check?.status === 'running' ? 'closeTrackerCheck' : 'startTrackerCheck')"
          >
            {{ check?.status === 'running' ? 'Cancel' : 'Check' }}
          </button>
        </div>
        <TrackerCheck v-if="check?.status === 'running'" :step="check.step" :returning="check.returning" />
        <template v-else>
          <div v-if="check" class="row">
            <p class="note grow" :class="check.status" role="status">{{ check.text }}</p>
            <IconButton icon="close" label="Dismiss the result" @click="send('closeTrackerCheck')" />
          </div>
          <p v-else-if="reading" class="small dim">{{ reading }}</p>
          <div v-for="axis in AXES" :key="axis.key" class="line">
            <span class="dim">{{ axis.label }}</span>
            <span class="angle">{{ angleOf(axis) }}</span>
            <span class="dim last">Invert</span>
            <ToggleSwitch
              :label="`Invert ${axis.label.toLowerCase()}`"
              :value="inversions[axis.invert]"
              @change="send('invertHeadAxis', { axis: axis.invert, inverted: $event })"
            />
          </div>
        </template>
      </template>
      <p v-if="status && !isTracker" class="small dim">{{ status }}</p>
    </div>
  </MonitorPanel>
</template>

<style scoped>
.tracking {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
  overflow-wrap: anywhere;
}

.button {
  flex: none;
}

.found {
  --tone: var(--good);
}

.line {
  display: flex;
  align-items: center;
  gap: 8px;
}

.line > :first-child {
  flex: none;
  width: 62px;
}

.angle {
  font-variant-numeric: tabular-nums;
}

.last {
  margin-left: auto;
  white-space: nowrap;
}
</style>
