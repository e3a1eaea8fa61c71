<script setup lang="ts">
import { CHECK_STEPS, type CheckStep } from '../../shared/ipc/tracking-view'
import AppIcon from '../controls/AppIcon.vue'

/** `returning`: the head has gone far enough in this step. */
defineProps<{ step: CheckStep; returning: boolean }>()

const INSTRUCTIONS: Record<CheckStep, string> = {
  ahead: 'Face the screen and hold still',
  left: 'Turn left, and back',
  up: 'Look up, and back',
  tilt: 'Tilt your right ear down, and back',
}
</script>

<template>
  <div>
    <ol aria-label="Steps of the check">
      <li
        v-for="(each, index) in CHECK_STEPS"
        :key="each"
        :class="{ dim: each !== step }"
        :aria-current="each === step ? 'step' : undefined"
      >
        <AppIcon v-if="index < CHECK_STEPS.indexOf(step)" name="check" class="mark done" />
        <span v-else class="mark figures">{{ index + 1 }}</span>
        {{ INSTRUCTIONS[each] }}
      </li>
    </ol>
    <p class="small dim" role="status">
      {{ returning ? 'Far enough. Face the screen again.' : 'Each step ends by itself.' }}
    </p>
  </div>
</template>

<style scoped>
ol {
  margin: 0 0 4px;
  padding: 0;
  list-style: none;
}

li {
  display: flex;
  align-items: center;
  gap: 6px;
  min-height: 20px;
  padding: 0 4px;
  border-radius: var(--radius);
}

li[aria-current] {
  background: var(--accent);
  color: var(--on-accent);
  font-weight: 600;
}

.mark {
  flex: none;
  width: 16px;
  text-align: center;
}

.done {
  color: var(--good);
}
</style>
