<script setup lang="ts">
import { computed } from 'vue'
import type { StageOf } from '../../../shared/stages/stack/stage-list'
import EqCurve from '../../controls/EqCurve.vue'
import { useSelection } from '../../stores/selection'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'

defineProps<{ stage: StageOf<'headphones'> }>()
const emit = defineEmits<{ change: [stage: StageOf<'headphones'>] }>()

const views = useViews()
const selection = useSelection()
const index = computed(() => selection.stageIndex ?? 0)
const monitorEq = computed(() => views.headphones.chosen?.eq)
</script>

<template>
  <div class="stacked">
    <template v-if="stage.eq">
      <p class="ellipsis" :title="stage.eq.name">{{ stage.eq.name }}</p>
      <EqCurve :eq="stage.eq" :height-px="130" />
    </template>
    <div class="row">
      <button class="button" @click="send('loadStageFile', { index })">Load EQ file…</button>
      <button v-if="monitorEq" class="button" @click="emit('change', { ...stage, eq: monitorEq })">
        Copy the monitor's
      </button>
    </div>
    <p class="dim small">
      Goes into exports, and acts last wherever it stands. You hear it once, in place of the monitor's EQ.
    </p>
  </div>
</template>

<style scoped>
.row {
  flex-wrap: wrap;
  gap: 6px;
}
</style>
