<script setup lang="ts">
import { numberSpecsOf, type StageOf } from '../../../shared/stages/stack/stage-list'
import SelectRow from '../../controls/SelectRow.vue'
import SliderRow from '../../controls/SliderRow.vue'

type HeadSize = StageOf<'head-size'>

const props = defineProps<{ stage: HeadSize }>()
const emit = defineEmits<{ change: [stage: HeadSize, gesture?: string] }>()

const TYPICAL_CM = 57
const SPECS = numberSpecsOf('head-size')
const WAYS = [
  { value: 'scale', label: 'A factor' },
  { value: 'tape', label: 'Head circumference' },
]

function set(change: Partial<HeadSize>, gesture?: string): void {
  emit('change', { ...props.stage, ...change }, gesture)
}
</script>

<template>
  <div>
    <SelectRow
      label="Set by"
      :options="WAYS"
      :value="stage.circumferenceCm === undefined ? 'scale' : 'tape'"
      @change="set({ itdScale: 1, circumferenceCm: $event === 'tape' ? TYPICAL_CM : undefined })"
    />
    <SliderRow
      v-if="stage.circumferenceCm !== undefined"
      :spec="SPECS.circumferenceCm"
      :value="stage.circumferenceCm"
      @change="(circumferenceCm, gesture) => set({ circumferenceCm }, gesture)"
      @reset="set({ circumferenceCm: TYPICAL_CM }, $event)"
    />
    <SliderRow
      :spec="SPECS.itdScale"
      :value="stage.itdScale"
      @change="(itdScale, gesture) => set({ itdScale }, gesture)"
      @reset="set({ itdScale: 1 }, $event)"
    />
    <p v-if="stage.circumferenceCm !== undefined" class="dim small">
      Measure just above the eyebrows and ears. The ITD scale trims the result.
    </p>
  </div>
</template>
