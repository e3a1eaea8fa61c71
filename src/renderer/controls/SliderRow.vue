<script setup lang="ts">
import type { NumberSpec } from '../../shared/stages/stack/stage'
import NumberField from './NumberField.vue'
import SliderTrack from './SliderTrack.vue'

/** `caption` is a shorter label for the eye. The controls keep the spec's label as their name. */
defineProps<{ value: number; spec: NumberSpec; caption?: string }>()
const emit = defineEmits<{ change: [value: number, gesture?: string]; reset: [gesture?: string] }>()
</script>

<template>
  <div class="form-row">
    <span :title="`${spec.label}. Double-click to reset.`" @dblclick="emit('reset')">{{
      caption ?? spec.label
    }}</span>
    <SliderTrack
      :value
      :spec
      @change="(next, gesture) => emit('change', next, gesture)"
      @reset="emit('reset', $event)"
    />
    <NumberField :value :spec @change="(next, gesture) => emit('change', next, gesture)" />
  </div>
</template>
