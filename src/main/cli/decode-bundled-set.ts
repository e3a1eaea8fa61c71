// A step of the build, not a command.
import { writeDecodedCopy } from '../files/bundled-set'

void writeDecodedCopy()
