import { RenderGraph } from '../../src/shared/render/graph'
import { newStereoBlock } from '../../src/shared/render/renderers/renderer'
import { AHEAD } from '../../src/shared/render/tracking/head-pose'
import { Steering } from '../../src/shared/render/tracking/steering'

/** A graph with its steering, joined as the audio host joins them. */
export function steered(shape, plan, head = AHEAD, blockFrames = 512) {
  const [graph, steering] = [new RenderGraph(shape, blockFrames), new Steering(shape.sampleRateHz)]
  const set = (next) => graph.set({ ...next, renderer: steering.start(next, head, 0) })
  graph.setPose(head)
  set(plan)
  graph.skipFades()
  return {
    graph,
    set,
    place(placements) {
      graph.set({ placements })
      steering.place(placements)
      graph.setPose(head, steering.steer(head, 0))
    },
    turn(pose) {
      head = pose
      graph.setPose(head, steering.steer(head, 0))
    },
    /** Both ears for whole channels. `before` is called with each block's number, and `blocks` gives their lengths. */
    play(channels, { blocks = [256], before = () => {} } = {}) {
      const ears = newStereoBlock(channels[0].length)
      for (let at = 0, block = 0; at < ears[0].length; block++) {
        const frames = Math.min(ears[0].length - at, blocks[block % blocks.length])
        before(block)
        graph.process(
          channels.map((samples) => samples.slice(at, at + frames)),
          ears.map((ear) => ear.subarray(at, at + frames)),
          frames,
        )
        at += frames
      }
      return ears
    },
  }
}
