<script setup lang="ts">
import { CONTRAST_EXPONENTS } from '../../../shared/stages/contrast'
import { defaultStage, numberSpecsOf, type StageOf } from '../../../shared/stages/stack/stage-list'
import type { Option } from '../../controls/option'
import SegmentedRow from '../../controls/SegmentedRow.vue'
import SliderRow from '../../controls/SliderRow.vue'

type Contrast = StageOf<'contrast'>

const SPECS = numberSpecsOf('contrast')
const DEFAULTS = defaultStage('contrast')
const NUMBERS = ['exponent', 'limitDb'] as const
const AXES: Option<Contrast['axis']>[] = [
  { value: 'front-back', label: 'Front/back' },
  { value: 'up-down', label: 'Up/down' },
]
const PRESETS: Option<number>[] = [
  { value: CONTRAST_EXPONENTS.gentle, label: 'Gentle' },
  { value: CONTRAST_EXPONENTS.paper, label: 'Paper' },
]
const EARS: Option<Contrast['ears']>[] = [
  { value: 'each', label: 'Each alone' },
  { value: 'both', label: 'One curve' },
]

const props = defineProps<{ stage: Contrast }>()
const emit = defineEmits<{ change: [stage: Contrast, gesture?: string] }>()

function change(part: Partial<Contrast>, gesture?: string): void {
  emit('change', { ...props.stage, ...part }, gesture)
}
</script>

<template>
  <div>
    <SegmentedRow label="Axis" :options="AXES" :value="stage.axis" @change="change({ axis: $event })" />
    <SegmentedRow
      label="Preset"
      :options="PRESETS"
      :value="stage.exponent"
      @change="change({ exponent: $event })"
    />
    <SliderRow
      v-for="name in NUMBERS"
      :key="name"
      :spec="SPECS[name]"
      :value="stage[name]"
      @change="(value, gesture) => change({ [name]: value }, gesture)"
      @reset="change({ [name]: DEFAULTS[name] }, $event)"
    />
    <SegmentedRow label="Ears" :options="EARS" :value="stage.ears" @change="change({ ears: $event })" />
  </div>
</template>
