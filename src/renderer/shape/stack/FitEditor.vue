<script setup lang="ts">
import { describeFit } from '../../../shared/stages/fit'
import { defaultStage, type StageOf } from '../../../shared/stages/stack/stage-list'
import CheckScores from '../../fit/CheckScores.vue'

const VERDICTS = {
  better: 'better with the fit',
  worse: 'worse with the fit',
  unclear: 'no clear difference',
}

const props = defineProps<{ stage: StageOf<'fit'> }>()
const emit = defineEmits<{ change: [stage: StageOf<'fit'>] }>()

function clear(): void {
  emit('change', { ...defaultStage('fit'), enabled: props.stage.enabled })
}
</script>

<template>
  <div class="stacked editor">
    <p v-if="stage.trials.length === 0">
      The population's best guess. Answer trials in the Fit workspace to make it your own.
    </p>
    <p v-else-if="stage.accepted">Fitted to {{ describeFit(stage) }}. Add more in the Fit workspace.</p>
    <p v-else class="note">
      The answers were too inconsistent to use, so this is the population's best guess.
    </p>
    <p class="dim small">
      Replaces the cues above 700 Hz and equalises the diffuse field. The source's interaural delays stay.
    </p>
    <template v-if="stage.blindCheck">
      <p>Blind check when it was kept: {{ VERDICTS[stage.blindCheck.verdict] }}.</p>
      <CheckScores class="scores" :check="stage.blindCheck" />
    </template>
    <button v-if="stage.trials.length > 0" class="button" @click="clear">Clear the answers</button>
  </div>
</template>

<style scoped>
.editor {
  justify-items: start;
}
.scores {
  width: 100%;
}
</style>
