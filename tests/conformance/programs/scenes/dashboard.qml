// Qt Quick's own materials: gradients, smooth edges, distance-field text, stencil clipping, layers and a canvas.
import QtQuick

Window {
    id: window
    width: 640
    height: 400
    visible: true

    property int frames: 0
    onFrameSwapped: {
        if (++frames === 3)
            scene.grabToImage(result => Qt.exit(result.saveToFile("picture.png") ? 0 : 1))
        else
            update()
    }

    Rectangle {
        id: scene
        anchors.fill: parent
        gradient: Gradient {
            GradientStop { position: 0; color: "#1b2440" }
            GradientStop { position: 1; color: "#4b2a55" }
        }

        Text { x: 24; y: 16; text: "Qt Quick"; color: "white"; font.pixelSize: 44; font.bold: true }
        Text { x: 300; y: 28; text: "Outlined"; color: "gold"; font.pixelSize: 30; style: Text.Outline }
        Text { x: 480; y: 38; text: "Native glyphs"; color: "white"; renderType: Text.NativeRendering }

        Row {
            id: bars
            x: 24
            y: 90
            spacing: 8
            Repeater {
                model: 8
                Rectangle {
                    width: 28
                    height: 80 + 50 * Math.sin(index)
                    y: 130 - height
                    radius: 9
                    color: Qt.hsla(index / 8, 0.7, 0.6, 0.85)
                    border { color: "white"; width: 2 }
                }
            }
        }

        ShaderEffectSource {
            x: 24
            y: 250
            width: 200
            height: 110
            rotation: -8
            opacity: 0.6
            mipmap: true
            sourceItem: bars
        }

        Rectangle {
            x: 380
            y: 100
            width: 200
            height: 110
            rotation: 12
            clip: true
            antialiasing: true
            color: "#f0ece0"
            Rectangle { x: 120; y: 30; width: 140; height: 140; radius: 70; color: "tomato" }
            Text { x: -12; y: 12; text: "Clipped at an angle"; font.pixelSize: 26 }
        }

        Canvas {
            x: 280
            y: 250
            width: 330
            height: 130
            onPaint: {
                const pen = getContext("2d")
                pen.strokeStyle = "aquamarine"
                pen.lineWidth = 3
                for (let x = 0; x < width; ++x)
                    pen.lineTo(x, 65 + 60 * Math.sin(x / 14) * Math.exp(-x / 200))
                pen.stroke()
            }
        }
    }
}
