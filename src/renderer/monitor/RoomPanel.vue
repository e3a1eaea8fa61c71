<script setup lang="ts">
import { computed } from 'vue'
import type { ReadingKey, ReadingValue } from '../../shared/hrtf/reading'
import {
  type ProjectRoom,
  ROOM_PRESETS,
  ROOM_RANGES,
  type RoomNumber,
} from '../../shared/render/room/settings'
import ReadingChoice from '../controls/ReadingChoice.vue'
import SelectBox from '../controls/SelectBox.vue'
import SliderRow from '../controls/SliderRow.vue'
import ToggleSwitch from '../controls/ToggleSwitch.vue'
import { useOptimistic } from '../stores/optimistic'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import MonitorPanel from './MonitorPanel.vue'

const NUMBERS = Object.keys(ROOM_RANGES) as RoomNumber[]
const PRESETS = Object.entries(ROOM_PRESETS).map(([value, { name, values }]) => ({
  value,
  label: name,
  values,
}))

const views = useViews()
const optimistic = useOptimistic(() => views.document.project.room)
const room = optimistic.shown
const chosen = computed(() => {
  const { measured } = room.value
  if (measured) return { value: 'measured', label: measured.path.split(/[/\\]/).at(-1) ?? '' }
  const preset = PRESETS.find(({ values }) => NUMBERS.every((key) => values[key] === room.value[key]))
  return preset ?? { value: 'custom', label: 'Custom' }
})
const options = computed(() => [
  ...PRESETS,
  ...(PRESETS.some(({ value }) => value === chosen.value.value) ? [] : [chosen.value]),
  { value: 'open', label: 'Measured room (SOFA)…' },
])
const numbers = computed((): RoomNumber[] => (room.value.measured ? ['amountDb'] : NUMBERS))
const readings = computed(
  () => Object.entries(room.value.measured?.reading ?? {}) as [ReadingKey, ReadingValue][],
)

function edit(part: Partial<ProjectRoom>, gesture?: string): void {
  const next = { ...room.value, ...part }
  const { measured, ...change } = next
  optimistic.propose(next, send('setRoom', { change, box: measured === null, gesture }))
}

function choose(id: string): void {
  const preset = PRESETS.find(({ value }) => value === id)
  if (preset) edit({ ...preset.values, measured: null, enabled: true })
  else if (id === 'open') void send('loadMeasuredRoom')
}
</script>

<template>
  <MonitorPanel title="Room" :summary="room.enabled ? chosen.label : 'Off'">
    <template #actions>
      <ToggleSwitch class="power" label="Room on" :value="room.enabled" @change="edit({ enabled: $event })" />
    </template>
    <div class="line">
      <SelectBox class="kind" label="Room preset" :options :value="chosen.value" @change="choose" />
      <button
        class="button"
        title="Export the loudspeakers' directions with this room in them"
        @click="send('askForRoomExport')"
      >
        Export…
      </button>
    </div>
    <ReadingChoice
      v-for="[name, value] in readings"
      :key="name"
      :name
      :value
      @change="send('setRoomReading', $event)"
    />
    <SliderRow
      v-for="key in numbers"
      :key
      :value="room[key]"
      :spec="ROOM_RANGES[key]"
      @change="(value, gesture) => edit({ [key]: value, enabled: true }, gesture)"
      @reset="edit({ [key]: ROOM_PRESETS.control.values[key] }, $event)"
    />
    <label class="line dim">
      Grade quality through the room
      <ToggleSwitch
        label="Grade quality through the room"
        :value="room.graded"
        @change="edit({ graded: $event })"
      />
    </label>
  </MonitorPanel>
</template>

<style scoped>
.power {
  margin-left: auto;
}

.line {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: 8px;
  height: 28px;
}

.kind {
  flex: 1;
  min-width: 0;
}
</style>
