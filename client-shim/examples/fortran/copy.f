C     Copies part of the picture into a texture, checks the texels, and
C     provokes each error of fglCopyTexSubImage2D. FORTRAN 77.
C
C       gfortran copy.f -Ibuild/include -Lbuild/lib -lfgl
C       build/bin/telegl run --gl 1.1 -- ./a.out
      PROGRAM COPY
      INCLUDE 'GL/fgl.h'
      CHARACTER*256 NAME
      REAL*4 TEXELS(3, 0:7, 0:7), GREEN
      INTEGER*4 I, J, MOST, LEVEL, T
      PARAMETER (T = GL_TEXTURE_2D)

      IF (TELEGL_OPEN_HEADLESS(16, 16) .NE. 0) STOP 1
      NAME = FGLGETSTRING(GL_RENDERER)
      IF (NAME .NE. 'telegl') STOP 2

C     A red texture, then a green patch of 3 by 2 texels at (4, 1).
      CALL FGLCLEARCOLOR(1.0, 0.0, 0.0, 1.0)
      CALL FGLCLEAR(GL_COLOR_BUFFER_BIT)
      CALL FGLCOPYTEXIMAGE2D(T, 0, GL_RGB8, 0, 0, 8, 8, 0)
      CALL FGLORTHO(0D0, 16D0, 0D0, 16D0, -1D0, 1D0)
      CALL FGLCOLOR3F(0.0, 1.0, 0.0)
      CALL FGLRECTI(10, 12, 13, 14)
      CALL FGLCOPYTEXSUBIMAGE2D(T, 0, 4, 1, 10, 12, 3, 2)
      CALL EXPECT('the copy', GL_NO_ERROR)

      CALL FGLGETTEXIMAGE(T, 0, GL_RGB, GL_FLOAT, TEXELS)
      DO 20 J = 0, 7
        DO 10 I = 0, 7
          GREEN = 0.0
          IF (I.GE.4 .AND. I.LE.6 .AND. J.GE.1 .AND. J.LE.2) GREEN = 1.0
          IF (TEXELS(1, I, J) .NE. 1.0 - GREEN) STOP 3
          IF (TEXELS(2, I, J) .NE. GREEN) STOP 3
   10   CONTINUE
   20 CONTINUE

      CALL FGLCOPYTEXSUBIMAGE2D(GL_TEXTURE_1D, 0, 0, 0, 0, 0, 1, 1)
      CALL EXPECT('another target', GL_INVALID_ENUM)
      CALL FGLCOPYTEXSUBIMAGE2D(T, 1, 0, 0, 0, 0, 1, 1)
      CALL EXPECT('an undefined level', GL_INVALID_OPERATION)
      CALL FGLCOPYTEXSUBIMAGE2D(T, -1, 0, 0, 0, 0, 1, 1)
      CALL EXPECT('a negative level', GL_INVALID_VALUE)
      CALL FGLGETINTEGERV(GL_MAX_TEXTURE_SIZE, MOST)
      LEVEL = NINT(LOG(REAL(MOST)) / LOG(2.0)) + 1
      CALL FGLCOPYTEXSUBIMAGE2D(T, LEVEL, 0, 0, 0, 0, 1, 1)
      CALL EXPECT('too high a level', GL_INVALID_VALUE)
      CALL FGLCOPYTEXSUBIMAGE2D(T, 0, -1, 0, 0, 0, 1, 1)
      CALL EXPECT('left of the texture', GL_INVALID_VALUE)
      CALL FGLCOPYTEXSUBIMAGE2D(T, 0, 0, -1, 0, 0, 1, 1)
      CALL EXPECT('below the texture', GL_INVALID_VALUE)
      CALL FGLCOPYTEXSUBIMAGE2D(T, 0, 6, 0, 0, 0, 3, 1)
      CALL EXPECT('right of the texture', GL_INVALID_VALUE)
      CALL FGLCOPYTEXSUBIMAGE2D(T, 0, 0, 6, 0, 0, 1, 3)
      CALL EXPECT('above the texture', GL_INVALID_VALUE)
      CALL FGLBEGIN(GL_POINTS)
      CALL FGLCOPYTEXSUBIMAGE2D(T, 0, 0, 0, 0, 0, 1, 1)
      CALL FGLEND
      CALL EXPECT('inside a primitive', GL_INVALID_OPERATION)

C     Only the strict profile refuses these two.
      NAME = FGLGETSTRING(GL_VERSION)
      IF (NAME(1:4) .EQ. '1.1 ') THEN
        CALL FGLCOPYTEXSUBIMAGE2D(T, 0, 0, 0, -1, 0, 1, 1)
        CALL EXPECT('left of the window', GL_INVALID_VALUE)
        CALL FGLCOPYTEXSUBIMAGE2D(T, 0, 0, 0, 0, -1, 1, 1)
        CALL EXPECT('below the window', GL_INVALID_VALUE)
      END IF
      END

      SUBROUTINE EXPECT(WHAT, WANTED)
      INCLUDE 'GL/fgl.h'
      CHARACTER*(*) WHAT
      INTEGER*4 WANTED, ERROR
      ERROR = FGLGETERROR()
      WRITE (*, '(A, '': '', Z4.4)') WHAT, ERROR
      IF (ERROR .NE. WANTED) STOP 4
      END
