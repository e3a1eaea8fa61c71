<script setup lang="ts">
import { computed } from 'vue'
import { remedyOf } from '../../shared/hrtf/check-set'
import { defaultStage, definitionOf } from '../../shared/stages/stack/stage-list'
import { useStackEdits } from '../stores/stack-edits'
import { useViews } from '../stores/views'

const props = defineProps<{ warning: string }>()

const views = useViews()
const { apply: applyStages } = useStackEdits()
const remedy = computed(() => remedyOf(props.warning))
const mended = computed(() =>
  views.document.project.stack.some(({ type, enabled }) => enabled && type === remedy.value),
)
</script>

<template>
  <p v-if="remedy && mended" class="dim small" :title="warning">
    {{ definitionOf(remedy).title }} is in the stack to mend this set.
  </p>
  <p v-else class="note">
    {{ warning }}
    <button v-if="remedy" class="button" @click="applyStages([defaultStage(remedy)])">
      Add {{ definitionOf(remedy).title }}
    </button>
  </p>
</template>

<style scoped>
p {
  margin-top: 6px;
}
</style>
