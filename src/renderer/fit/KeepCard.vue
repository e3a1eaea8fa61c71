<script setup lang="ts">
/** The choices that Before, After, the blind check and Keep all follow. */
import { computed } from 'vue'
import type { FitOutcomeView } from '../../shared/ipc/fit-page'
import { listOf } from '../../shared/words'
import ToggleSwitch from '../controls/ToggleSwitch.vue'
import { send } from '../stores/send'
import HeadphoneCorrection from './HeadphoneCorrection.vue'

const CORRECT = 'Use the estimated correction'

const props = defineProps<{ outcome: FitOutcomeView }>()
const enhance = computed(() => `Include ${listOf(props.outcome.enhancement.titles, 'and')}`)
</script>

<template>
  <section v-if="outcome.correction" class="fit-card" aria-label="Headphone correction">
    <h2 class="heading">Headphone correction</h2>
    <HeadphoneCorrection :gains-db="outcome.correction.gainsDb" />
    <label class="row">
      <ToggleSwitch
        :label="CORRECT"
        :value="outcome.correction.enabled"
        @change="send('chooseForFit', { corrected: $event })"
      />
      {{ CORRECT }}
    </label>
    <p class="dim">Estimated from your answers, for these headphones only.</p>
  </section>
  <section class="fit-card" aria-label="What Keep does">
    <h2 class="heading">What Keep does</h2>
    <p>{{ outcome.changes.join(' ') }} One Undo takes it all back.</p>
    <template v-if="outcome.enhancement.titles.length > 0">
      <label class="row">
        <ToggleSwitch
          :label="enhance"
          :value="outcome.enhancement.enabled"
          @change="send('chooseForFit', { enhanced: $event })"
        />
        {{ enhance }}
      </label>
      <p class="dim">
        This holds for Before and After alike, on music and in the blind check, and for what is kept.
      </p>
    </template>
  </section>
</template>

<style scoped>
label {
  gap: 8px;
}
</style>
