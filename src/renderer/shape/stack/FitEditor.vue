<script setup lang="ts">
import { isBright } from '../../../shared/models/fit/data'
import { certaintySentence, habitSentences } from '../../../shared/models/fit/findings-text'
import { describeFit, withNeutralTone } from '../../../shared/stages/fit'
import { defaultStage, type StageOf } from '../../../shared/stages/stack/stage-list'
import ToggleSwitch from '../../controls/ToggleSwitch.vue'
import CheckScores from '../../fit/CheckScores.vue'
import HeadphoneCorrection from '../../fit/HeadphoneCorrection.vue'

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

function switchCorrection(enabled: boolean): void {
  const { headphoneCorrection } = props.stage
  if (headphoneCorrection)
    emit('change', { ...props.stage, headphoneCorrection: { ...headphoneCorrection, enabled } })
}
</script>

<template>
  <div class="stacked editor">
    <p v-if="stage.measured">Estimated from {{ describeFit(stage) }}.</p>
    <p v-else-if="stage.trials.length === 0">
      The population's best guess. Answer trials in the Fit workspace to make it your own.
    </p>
    <p v-else-if="stage.accepted">Fitted to {{ describeFit(stage) }}. Add more in the Fit workspace.</p>
    <p v-else class="note">
      The answers were too inconsistent to use, so this is the population's best guess.
    </p>
    <div v-if="isBright(stage.target)" class="note stacked bright">
      <p>
        An earlier version of Auricle made this fit, and it is about 6 dB too bright above 8 kHz. The neutral
        tone keeps its cues and any answers.
      </p>
      <button class="button" @click="emit('change', withNeutralTone(stage))">Use the neutral tone</button>
    </div>
    <p class="dim small">
      Replaces the cues above 700 Hz and equalises the diffuse field. The source's interaural delays stay.
    </p>
    <template v-if="stage.headphoneCorrection">
      <label class="row">
        <ToggleSwitch
          label="Headphone correction"
          :value="stage.headphoneCorrection.enabled"
          @change="switchCorrection"
        />
        Headphone correction
      </label>
      <HeadphoneCorrection
        :class="{ off: !stage.headphoneCorrection.enabled }"
        :gains-db="stage.headphoneCorrection.gainsDb"
      />
      <p class="dim small">
        Estimated from your answers, for the headphones and EQ that you used. Switch it off for others.
      </p>
    </template>
    <p v-if="stage.highestHz !== undefined">Hearing limit: {{ (stage.highestHz / 1000).toFixed(1) }} kHz.</p>
    <template v-if="stage.findings">
      <p class="small">{{ habitSentences(stage.findings).join(' ') }}</p>
      <p class="small">{{ certaintySentence(stage.findings) }}</p>
    </template>
    <template v-if="stage.blindCheck">
      <p>Blind check when it was kept: {{ VERDICTS[stage.blindCheck.verdict] }}.</p>
      <CheckScores class="scores" :check="stage.blindCheck" />
    </template>
    <button v-if="stage.trials.length > 0" class="button" @click="clear">Clear the answers</button>
  </div>
</template>

<style scoped>
.editor,
.bright {
  justify-items: start;
}
.off {
  opacity: 0.5;
}
.scores {
  width: 100%;
}
</style>
