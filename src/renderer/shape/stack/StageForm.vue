<script setup lang="ts">
import { computed } from 'vue'
import { defaultStage, type Stage } from '../../../shared/stages/stack/stage-list'
import { valueAt } from '../../controls/quantity'
import SegmentedRow from '../../controls/SegmentedRow.vue'
import { capitalize } from '../../../shared/words'
import SliderRow from '../../controls/SliderRow.vue'
import ToggleSwitch from '../../controls/ToggleSwitch.vue'
import { fieldsOf, parameterOf } from './stage-fields'

const props = defineProps<{ stage: Stage }>()
const emit = defineEmits<{ change: [stage: Stage, gesture?: string] }>()

const fields = computed(() =>
  fieldsOf(props.stage.type).map((field) => ({ ...field, value: parameterOf(props.stage, field.name) })),
)

function set(name: string, value: unknown, gesture?: string): void {
  emit('change', { ...props.stage, [name]: value }, gesture)
}
</script>

<template>
  <div>
    <template v-for="field in fields" :key="field.name">
      <SliderRow
        v-if="field.kind === 'number' && typeof field.value === 'number'"
        :spec="field.spec"
        :value="field.value"
        @change="(value, gesture) => set(field.name, value, gesture)"
        @reset="set(field.name, parameterOf(defaultStage(stage.type), field.name), $event)"
      />
      <SegmentedRow
        v-else-if="field.kind === 'choice'"
        :label="field.label"
        :options="field.choices.map((value) => ({ value, label: capitalize(value) }))"
        :value="String(field.value)"
        @change="set(field.name, $event)"
      />
      <div v-else class="form-row">
        <span>{{ field.label }}</span>
        <button
          v-if="field.kind === 'number'"
          class="button wide"
          :aria-label="`Set ${field.label}`"
          @click="set(field.name, valueAt(0.5, field.spec))"
        >
          Set…
        </button>
        <ToggleSwitch
          v-else
          :label="field.label"
          :value="field.value === true"
          @change="set(field.name, $event)"
        />
      </div>
    </template>
  </div>
</template>
